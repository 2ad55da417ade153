import { expect } from 'chai';
import fc from 'fast-check';
import { CompilerContainerBuilder } from 'slotbox/config';
import { stringify } from 'yaml';
import { compileStandalone } from '../../lib/config/standalone.js';
import { build, useConfigs } from './support.js';

const AWKWARD = [
  '__proto__',
  'constructor',
  'get',
  'then',
  'class',
  'c',
  'service',
  '<<',
  'a b',
  '0',
  '-1',
  '$a',
  '@id: x',
  '@@',
  '"); throw 1; ("',
  '`${a}`',
  "'",
  '\\',
  '*/',
  '\n',
  '\r',
  '\0',
  '\u2028',
  '\uD800',
  '\uFEFF',
  '</script><!--',
  '$&',
];
const text = fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: 'binary', maxLength: 8 }), fc.string());
const name = text.filter((value) => value !== '' && value === value.trim());
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false),
    text,
    fc.integer(),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0),
    fc.array(tie('data'), { maxLength: 4 }),
    fc.array(fc.tuple(text, tie('data')), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));

/** How a config spells a value so that none of it is a directive. */
function escaped(value) {
  if (typeof value === 'string') return value.replace(/^@/, '@@');
  if (Array.isArray(value)) return value.map(escaped);
  return value && typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, escaped(item)]))
    : value;
}

describe('the values of a config', () => {
  const project = useConfigs();

  it('come back exactly, whatever they and their ids and names hold', async () => {
    const p = project({
      'any.js':
        'module.exports = function Any(...args) { const seen = [args]; return new Proxy({}, { get: (_, key) => (key === Any.SEEN ? seen : (...params) => seen.push([key, params])), set: (_, key, value) => seen.push([key, value]) }); }; module.exports.SEEN = Symbol();',
    });
    const { SEEN } = require(p.path('any.js'));
    let run = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(fc.record({ id: name, value: data, member: name.filter((value) => value !== '__proto__') }), {
          selector: ({ id }) => id,
          maxLength: 5,
        }),
        async (entries) => {
          const config = {
            components: entries.flatMap(({ id, value, member }) => [
              { id, value: escaped(value), tags: [id] },
              {
                id: ` user of ${id}`,
                class: './any.js',
                injections: [
                  { new: [escaped(value), `@id: ${id}`, `@tagged: ${id}`, `@json: ${JSON.stringify(value)}`] },
                  { property: member, value: escaped(value) },
                  { method: member, params: [escaped(value)] },
                ],
              },
            ]),
          };
          const stem = `c${run++}`;
          const json = JSON.stringify(config);
          const yaml = stringify(config, { defaultStringType: 'QUOTE_DOUBLE', doubleQuotedAsJSON: true });
          p.write({
            [`${stem}.json`]: json,
            [`${stem}.yml`]: yaml,
            [`${stem}.js`]: `module.exports = JSON.parse(${JSON.stringify(json)});`,
          });
          p.write({ [`${stem}.cjs`]: (await compileStandalone(p.path(`${stem}.json`), p.path(`${stem}.cjs`))).code });
          const containers = [
            ...['json', 'json', 'yml', 'js'].map((extension) => build(p, `${stem}.${extension}`)),
            new CompilerContainerBuilder(config, { baseDir: p.dir }).build(),
            require(p.path(`${stem}.cjs`)).build(),
          ];
          for (const c of containers) {
            expect(c.keys()).to.deep.equal(config.components.map(({ id }) => id));
            for (const { id, value, member } of entries) {
              expect(c.get(id)).to.deep.equal(value);
              expect(c.get(` user of ${id}`)[SEEN]).to.deep.equal([
                [value, value, [value], value],
                [member, value],
                [member, [value]],
              ]);
            }
          }
        },
      ),
      { seed: 6, numRuns: 60 },
    );
  });

  it('include what JSON cannot hold', () => {
    const p = project({ 'c.yml': 'components: [{ id: v, value: [-0.0, .inf, .nan] }]' });
    expect(build(p, 'c.yml')['v']).to.deep.equal([-0, Infinity, NaN]);
    const value = [undefined, 10n ** 30n, { a: undefined }];
    expect(
      new CompilerContainerBuilder({ components: [{ id: 'v', value }] }, { baseDir: p.dir }).build()['v'],
    ).to.deep.equal(value);
  });

  it('include the classes, functions and instances of a config object, as they are', () => {
    const p = project();
    for (const start of ['cold', 'warm']) {
      class Person {
        args;
        constructor(...args) {
          this.args = args;
        }
      }
      const things = [new Date(), () => start, Symbol('s'), { [Symbol.dispose]() {} }];
      const c = new CompilerContainerBuilder(
        {
          slots: [{ id: 'p', instanceOf: Person }],
          components: [
            { id: 'p', class: Person, injections: { new: things } },
            { id: 'fn', value: things[1] },
            { id: 'made', factory: (p) => [start, p], injections: { new: ['@id: p'] } },
          ],
        },
        { baseDir: p.dir },
      ).build();
      expect(c['p']).to.be.instanceOf(Person);
      expect([...c['p'].args, c['fn'], ...c['made']]).to.have.ordered.members([...things, things[1], start, c['p']]);
    }
  });

  it('come from exports of any name', () => {
    const names = ['class', 'c', 'Object', 'env', 'install', 'a-b', '1st', '"; throw 1; "', '$x'];
    const p = project({
      'odd.js': `for (const name of ${JSON.stringify(names)}) exports[name] = class { name = name; constructor(x) { this.x = x; } };`,
      'c.json': {
        components: [
          { id: 'x', value: '@int: @env: SLOTBOX_UNSET ?? 1' },
          ...names.map((id) => ({ id, class: `./odd.js#${id}`, injections: { new: [['@id: x']] } })),
        ],
      },
    });
    const c = build(p);
    expect(names.map((id) => ({ ...c.get(id) }))).to.deep.equal(names.map((name) => ({ name, x: [1] })));
  });
});
