import { Ajv } from 'ajv';
import { expect } from 'chai';
import { CompilerContainerBuilder } from 'slotbox/config';
import { thrown } from '../core/support.js';
import { root } from '../support/project.js';
import { build, messagesOf, problemsOf, useConfigs, withComponents } from './support.js';

describe('the problems of a config', () => {
  const project = useConfigs();

  it('are all reported at once, each with its place and a near match', () => {
    const p = project({
      'c.yml': [
        'compiler: { autoloader: ./classes.js }',
        'slots:',
        '  - { id: databse, locked: true, type: strng }',
        'components:',
        '  - id: database',
        '    class: ./classes.js#Persn',
        '    scope: request',
        '  - id: a',
        '    clas: ./classes.js#Person',
        '    injections:',
        "      - new: ['@id: databas', '@id: b', '@int: x']",
        '      - params: [1]',
        "  - { id: b, value: ['@id: a'] }",
        '  - { id: b, value: 2 }',
        '  - { id: 404, value: 1, factory: f }',
      ].join('\n'),
    });
    expect(problemsOf(p, 'c.yml')).to.deep.equal([
      'c.yml:1:13: Unknown key "autoloader". Did you mean "autoloaders"?',
      'c.yml:3:11: Cannot lock "databse": it names no component. Did you mean "database"?',
      'c.yml:3:40: "type" cannot be "strng". Did you mean "string"?',
      'c.yml:6:12: Component "database": "./classes.js" has no export "Persn". Did you mean "Person"?',
      'c.yml:7:12: "scope" cannot be "request". Use one of "singleton", "prototype", "scoped".',
      'c.yml:9:5: Unknown key "clas". Did you mean "class"?',
      'c.yml:11:15: "@id: databas" names no component. Did you mean "database"?',
      'c.yml:11:41: "@int: x" must give a whole number such as 24, of at most 15 digits.',
      'c.yml:12:9: "params" needs "method" next to it.',
      'c.yml:13:22: "@id: a" closes a cycle: a -> b -> a. Remove one link.',
      'c.yml:14:11: Duplicate id "b": that component is already at c.yml:13:11. Rename or remove one.',
      'c.yml:15:5: A component has "factory" and "value". Keep one.',
      'c.yml:15:11: "id" must be text, not a number. Put it in quotes.',
    ]);
  });

  it('have a line and a column in JSON and JavaScript too, and a path in an object', () => {
    const body = '{\n  "components": [\n    { "id": "a", "value": ["@id: b"], "tag": "x" }\n  ]\n}';
    const p = project({
      'c.json': body,
      'c.js': `module.exports = ${body};`,
      'c.mjs': `const config = ${body};\nexport default config;`,
    });
    for (const file of ['c.json', 'c.js', 'c.mjs'])
      expect(problemsOf(p, file).map((line) => line.split(': ')[0])).to.deep.equal([`${file}:3:28`, `${file}:3:39`]);
    const error = thrown(
      () => new CompilerContainerBuilder(JSON.parse(body), { baseDir: p.dir }).build(),
      'INVALID_CONFIG',
    );
    expect(error.problems[0]).to.deep.equal({
      path: ['components', 0, 'tag'],
      message: 'Unknown key "tag". Did you mean "tags"?',
    });
    expect(error.message).to.contain('config object, at components[0].value[0]: "@id: b" names no component.');
  });

  it('point into the anchor that an alias or a merge key repeats, once', () => {
    const p = project({
      'c.yml':
        'x-base: &base\n  scop: prototype\ncomponents:\n  - { <<: *base, id: a, value: 1 }\n  - { <<: [*base], id: b, value: 1 }',
    });
    expect(problemsOf(p, 'c.yml')).to.deep.equal(['c.yml:2:3: Unknown key "scop". Did you mean "scope"?']);
  });

  it('cover every wrong shape', () => {
    const one = (component) => ({ components: [{ id: 'a', class: './classes.js#Person', ...component }] });
    const cases = [
      [[], 'The config must be a map, not a list.'],
      [{ services: {} }, 'Unknown key "services". Did you mean "components"?'],
      [{ version: 2 }, '"version" must be the number 1. A config in a later format needs a later slotbox.'],
      [{ cache: { filename: '../app' } }, '"filename" cannot name a folder. Put that in "root".'],
      [{ components: ['a'] }, 'An entry of "components" must be a map, not text.'],
      [{ components: { a: {} } }, '"components" must be a list, not a map.'],
      [{ components: [{ value: 1 }] }, 'An entry of "components" needs "id".'],
      [{ components: [{ id: 'a' }] }, 'Component "a" needs one of "class", "factory" and "value".'],
      [{ slots: [{ id: 'a', locked: 'yes' }] }, '"locked" must be true or false, not text.'],
      [one({ id: '' }), '"id" cannot be empty.'],
      [one({ new: [] }), 'Unknown key "new". It goes under "injections".'],
      [one({ type: [] }), '"type" cannot be empty.'],
      [one({ tags: [null] }), 'An entry of "tags" must be text, not null.'],
      [one({ injections: { new: 'x' } }), '"new" must be a list, not text.'],
      [one({ injections: [{}] }), 'An entry of "injections" cannot be empty.'],
      [one({ injections: { property: 'p' } }), '"property" needs "value" next to it.'],
      [one({ injections: [{ new: [] }, { new: [] }] }), '"new" is given twice. Put all the arguments in one list.'],
      [
        one({ injections: { property: '__proto__', value: {} } }),
        '"__proto__" cannot be injected: it would change the class of the service.',
      ],
      [
        one({ class: undefined, value: 1, injections: { new: [] } }),
        'Component "a" is a value, which takes no injections. Use directives inside the value.',
      ],
      [
        one({ class: undefined, value: 1, autowire: true }),
        'Component "a" is a value, and only a class can be autowired.',
      ],
    ];
    const p = project(Object.fromEntries(cases.map(([config], index) => [`${index}.json`, config])));
    expect(cases.map((_, index) => messagesOf(p, `${index}.json`))).to.deep.equal(
      cases.map(([, message]) => [message]),
    );
  });

  it('include cycles through tags, setters and a component itself, but not diamonds', () => {
    const p = project(
      withComponents([
        { id: 'bus', value: ['@tagged: handler'] },
        { id: 'h', class: 'Person', tags: 'handler', injections: { method: 'setLogger', params: ['@id: bus'] } },
        { id: 'self', value: '@id: self' },
        { id: 'top', value: ['@id: left', '@id: leaf', '@id: leaf'] },
        { id: 'left', value: '@id: leaf' },
        { id: 'leaf', value: 1 },
      ]),
    );
    expect(messagesOf(p)).to.deep.equal([
      '"@id: bus" closes a cycle: bus -> h -> bus. Remove one link.',
      '"@id: self" closes a cycle: self -> self. Remove one link.',
    ]);
  });

  it('include a cycle of any length', () => {
    const components = Array.from({ length: 12_000 }, (_, i) => ({ id: `s${i}`, value: `@id: s${(i + 1) % 12_000}` }));
    expect(messagesOf(project(withComponents(components)))[0]).to.contain('s9 -> (11981 more) -> s11991');
  });

  it('do not include an id that "slots" declares for the code to supply', () => {
    const c = build(
      project(
        withComponents([{ id: 'page', value: ['@id: request'], scope: 'scoped' }], {
          slots: [{ id: 'request', type: 'string' }],
        }),
      ),
    );
    expect(c.createScope({ request: 'GET' })['page']).to.deep.equal(['GET']);
  });
});

describe('the JSON Schema in the package', () => {
  it('is a valid schema that takes the sample and refuses a mistake', () => {
    const check = new Ajv({ allowUnionTypes: true, strictTypes: true }).compile(
      require(`${root}/dist/config.schema.json`),
    );
    expect(check(require(`${root}/samples/config/components.json`))).to.equal(true);
    expect(check({ components: [{ id: 'a', clas: 'A' }] })).to.equal(false);
    expect(require.resolve('slotbox/config.schema.json')).to.equal(`${root}/dist/config.schema.json`);
  });
});
