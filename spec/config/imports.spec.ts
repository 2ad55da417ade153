import { expect } from 'chai';
import { CompilerContainerBuilder, loadConfig } from 'slotbox/config';
import { thrown } from '../core/support.js';
import { build, problemsOf, useConfigs } from './support.js';

const values = (entries) => Object.entries(entries).map(([id, value]) => ({ id, value }));

describe('imports', () => {
  const project = useConfigs();
  const layered = {
    'c.json': {
      imports: ['base\\base.yml'],
      components: [
        { id: 'name', value: 'test' },
        { id: 'mailer', class: 'Logger' },
      ],
    },
    'base/base.yml': `
      imports: ./more/extra.js
      compiler: { autoloaders: ../classes.js }
      slots: [{ id: name, type: string }]
      components:
        - { id: name, value: production, tags: old }
        - { id: mailer, class: ./not-installed-here.js, injections: { new: ['@id: nor-this'] } }
        - { id: user, class: Person, injections: { new: ['@id: name'] } }`,
    'base/more/extra.js': "module.exports = { components: [{ id: 'extra', class: './extra-class.js' }] };",
    'base/more/extra-class.js': 'module.exports = class Extra {};',
  };

  it('mix formats, keep their own paths, and lose to the importing file', () => {
    const c = build(project(layered));
    expect([
      c['user'].args,
      c['mailer'].constructor.name,
      c['extra'].constructor.name,
      c.slot('name').tags,
    ]).to.deep.equal([['test'], 'Logger', 'Extra', []]);
  });

  it('judge a replacement by their slots', () => {
    expect(() =>
      build(project({ ...layered, 'd.json': { imports: 'c.json', components: values({ name: 1 }) } }), 'd.json'),
    ).to.throw(/must be of type string.*the rule at .*base\.yml:4:33/);
  });

  it('keep what they locked', () => {
    const p = project({
      'base.yml': 'slots: [{ id: a, locked: true }]\ncomponents: [{ id: a, value: 1 }]',
      'c.yml': 'imports: [base.yml]\nslots: [{ id: a, locked: false }]\ncomponents: [{ id: a, value: 2 }]',
    });
    expect(problemsOf(p, 'c.yml')).to.deep.equal([
      'c.yml:3:20: Cannot replace "a": it is locked at base.yml:1:26. Give yours another id.',
    ]);
  });

  it('may lock what the importing file is to supply', () => {
    const c = build(
      project({
        'base.json': { slots: [{ id: 'a', locked: true }] },
        'c.json': { imports: ['base.json'], components: values({ a: 1 }) },
      }),
    );
    expect([c['a'], c.slot('a').isLocked]).to.deep.equal([1, true]);
  });

  it('are each read once, and the later one wins', () => {
    const c = build(
      project({
        'c.json': { imports: ['left.json', 'right.json'] },
        'left.json': { imports: ['base.json'], components: values({ a: 'left', b: 'left' }) },
        'right.json': { imports: ['base.json'], components: values({ b: 'right' }) },
        'base.json': { slots: [{ id: 'c', locked: true }], components: values({ a: 'base', c: 'base' }) },
      }),
    );
    expect([c['a'], c['b'], c['c']]).to.deep.equal(['left', 'right', 'base']);
  });

  it('cannot form a loop', () => {
    expect(problemsOf(project({ 'a.yml': 'imports: [b.yml]', 'b.yml': 'imports: [./a.yml]' }), 'a.yml')).to.deep.equal([
      'b.yml:1:11: The imports form a loop: a.yml -> b.yml -> a.yml. Remove one.',
    ]);
  });

  it('that cannot be read are reported with the rest, and hide no component falsely', () => {
    const p = project({
      'c.yml': "imports: [bse.yml, bad.json]\ncomponents: [{ id: a, value: '@id: elsewhere', scop: x }]",
      'base.yml': '',
      'bad.json': '{ "a" 1 }',
    });
    expect(problemsOf(p, 'c.yml')).to.deep.equal([
      'c.yml:1:11: The import "bse.yml" names no file. Did you mean "base.yml"?',
      'c.yml:2:48: Unknown key "scop". Did you mean "scope"?',
      'bad.json:1:7: This is not valid JSON. Colon expected.',
    ]);
  });

  describe('through loadConfig', () => {
    it('are merged into a config that builds the same container', () => {
      const p = project(layered);
      const config = loadConfig(p.path('c.json'));
      expect(config).to.deep.equal({
        compiler: { autoloaders: ['./classes.js'] },
        slots: [{ id: 'name', type: 'string' }],
        components: [
          { id: 'extra', class: './base/more/extra-class.js' },
          { id: 'name', value: 'test' },
          { id: 'mailer', class: 'Logger' },
          { id: 'user', class: 'Person', injections: { new: ['@id: name'] } },
        ],
      });
      expect(new CompilerContainerBuilder(config, { baseDir: p.dir }).build()['user'].args).to.deep.equal(['test']);
    });

    it('are validated, with no class loaded', () => {
      const p = project({
        'good.json': { components: [{ id: 'a', class: './absent.js' }] },
        'bad.json': { components: values({ a: '@id: b' }) },
      });
      expect(loadConfig(p.path('good.json'))).to.deep.equal({ components: [{ id: 'a', class: './absent.js' }] });
      thrown(() => loadConfig(p.path('bad.json')), 'INVALID_CONFIG');
    });
  });
});
