compiler:
  autoloaders: ./classes.js

slots:
  - { id: david, type: object, instanceOf: Person, locked: true }

components:
  - id: david
    class: Person
    injections:
      - new: [David Smith, 24, 179.2, '@func: (target) => `throws ${target}.`']
      - method: setLogger
        params: ['@id: logger']
      - property: city
        value: '@env: CITY ?? London'

  - id: logger
    class: ./logger.js#ConsoleLogger
