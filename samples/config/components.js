const { Person } = require('./classes.js');

/** @type {import('slotbox/config').Config} */
module.exports = {
  slots: [{ id: 'david', type: 'object', instanceOf: Person, locked: true }],
  components: [
    {
      id: 'david',
      class: Person,
      injections: [
        { new: ['David Smith', 24, 179.2, (target) => `throws ${target}.`] },
        { method: 'setLogger', params: ['@id: logger'] },
        { property: 'city', value: '@env: CITY ?? London' },
      ],
    },
    { id: 'logger', class: './logger.js#ConsoleLogger' },
  ],
};
