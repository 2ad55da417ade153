import { expect } from 'chai';
import { validate } from 'slotbox/inspect';
import { thrown } from '../core/support.js';
import { build, messagesOf, problemsOf, useConfigs, useEnv, withComponents } from './support.js';

describe('what a config shows before anything is built', () => {
  const project = useConfigs();
  const setEnv = useEnv();
  const of = (components, rest = {}) => project(withComponents(components, rest));

  it('includes broken restrictions and lifetimes, all at once and with their places', () => {
    const p = project({
      'c.yml': [
        'slots: [{ id: b, instanceOf: ./classes.js#Logger }]',
        'components:',
        '  - { id: a, value: 5, type: string }',
        '  - { id: b, class: ./classes.js#Person }',
        '  - { id: session, value: {}, scope: scoped }',
        '  - { id: cache, value: ["@id: session"] }',
      ].join('\n'),
    });
    expect(problemsOf(p, 'c.yml')).to.deep.equal([
      'c.yml:3:21: Component "a" must be of type string, but got a number. Change it, or the rule at c.yml:3:30.',
      'c.yml:4:21: Component "b" must be an instance of Logger, but got class Person. Change it, or the rule at c.yml:1:30.',
      'c.yml:6:26: Component "cache" is a singleton, so it cannot use "session", which is scoped. Give "cache" "scope: scoped" too.',
    ]);
  });

  it('includes the type of each kind of value, also behind an alias', () => {
    const values = {
      string: '@env: A',
      integer: '@int: @env: A',
      boolean: '@bool: @env: A',
      function: '@func: () => 1',
      array: '@tagged: t',
      object: { a: '@env: A' },
      null: null,
    };
    const components = (type?) =>
      Object.entries(values).flatMap(([id, value]) => [
        { id, value, type: type ?? id },
        { id: `${id}2`, value: `@id: ${id}`, type: type ?? id },
      ]);
    expect(messagesOf(of(components('symbol')))).to.have.length(14);
    expect(
      build(
        of([
          ...components(),
          { id: 'made', factory: 'make', type: 'string' },
          { id: 'json', value: '@json: @env: A', type: 'array' },
        ]),
      ).keys(),
    ).to.have.length(16);
  });

  it('includes a scoped component behind a prototype, an alias or a tag', () => {
    const components = [
      { id: 's', class: 'Logger', scope: 'scoped', tags: 't' },
      { id: 'p', value: ['@tagged: t'], scope: 'prototype' },
      { id: 'alias', value: '@id: p' },
      { id: 'fine', value: ['@id: alias'], scope: 'scoped' },
    ];
    expect(build(of(components)).createScope()['fine']).to.have.length(1);
    expect(
      messagesOf(
        of([...components, { id: 'top', class: 'Person', injections: { property: 'x', value: '@id: alias' } }]),
      ),
    ).to.deep.equal([
      'Component "top" is a singleton, so it cannot use "s", which is scoped, through "alias". Give "top" "scope: scoped" too.',
    ]);
  });

  describe('an injected method', () => {
    const calling = (source, method = 'setLL', rest = {}) =>
      project({
        ...withComponents([{ id: 'a', class: './a.js', injections: [{ method }], ...rest }]),
        'a.js': `const mix = (o) => Object.assign(o, { setLL() {} }), name = 'setLL'; module.exports = ${source};`,
      });

    it('is reported where the class cannot have it', () => {
      for (const rest of [{}, { autowire: true }]) {
        expect(
          messagesOf(calling('class extends class { setL(l) { this.l = l; return this; } } {}', 'setLL', rest)),
        ).to.deep.equal(['Component "a" has no method "setLL". Did you mean "setL"?']);
      }
    });

    it('is checked where the class has it', () => {
      expect(validate(build(calling('class { setL() {} }', 'setL'))).checked).to.deep.equal(['a']);
    });

    for (const source of [
      'class { setLL = () => {}; }',
      'class { [name] = () => {}; }',
      'class { constructor() { mix(this); } }',
      'class { constructor() { this[name] = () => {}; } }',
      'class { constructor() { return mix({}); } }',
      'class extends function Old() { mix(this); } {}',
    ]) {
      it(`is left to the instance, and listed as unchecked, in ${source}`, () => {
        const c = build(calling(source));
        expect(validate(c).unchecked).to.deep.equal([{ key: 'a', reason: 'method' }]);
        expect(c['a'].setLL).to.be.a('function');
      });
    }

    it('is unchecked on what a factory gives', () => {
      const c = build(of([{ id: 'a', factory: 'make', injections: { method: 'gone' } }]));
      expect(validate(c).unchecked).to.deep.equal([{ key: 'a', reason: 'method' }]);
      thrown(() => c['a'], 'METHOD_NOT_FOUND');
    });
  });

  it('includes a @func that uses what only some outputs have', () => {
    const funcs = (list) => of([{ id: 'f', value: list.map((text) => `@func: ${text}`) }]);
    const bad = [
      '() => require("os").EOL',
      '() => ({ __dirname })',
      '() => this',
      '(a = module) => a',
      '() => [(ref) => ref, ref]',
      '() => imports[0]',
    ];
    expect(messagesOf(funcs(bad)).map((message) => /only globals, and "(\w+)"/.exec(message)?.[1])).to.deep.equal([
      'require',
      '__dirname',
      'this',
      'module',
      'ref',
      'imports',
    ]);
    const good = [
      '(module) => module.require',
      '({ env, a: [ref] }) => ({ exports: env + ref })',
      'function () { return () => [this, arguments]; }',
      '() => { const build = process.env; return build; }',
    ];
    expect(build(funcs(good))['f']).to.have.length(4);
  });

  it('includes a number that @json would round', () => {
    expect(
      messagesOf(
        of([{ id: 'v', value: ['@json: 12345678901234567890', "@json: {'a': [-9007199254740993]}", '@json: 1e999'] }]),
      ),
    ).to.have.length(3);
    setEnv({ SLOTBOX_BIG: '[12345678901234567890]' });
    const c = build(
      of([
        { id: 'v', value: "@json: ['12345678901234567890', 9007199254740992, -0.1, 1e21, true]" },
        { id: 'e', value: '@json: @env: SLOTBOX_BIG' },
      ]),
    );
    expect(c['v']).to.deep.equal(['12345678901234567890', 2 ** 53, -0.1, 1e21, true]);
    thrown(() => c['e'], 'INVALID_ENV');
  });

  it('includes a variable in the syntax of a shell', () => {
    const messages = messagesOf(
      of([{ id: 'v', value: ['NOPE:-3', 'PORT:80', '{PORT}', '%PORT%', 'A,b'].map((text) => `@env: ${text}`) }]),
    );
    expect(messages.filter((message) => message.includes('"@env: KEY ?? default"'))).to.have.length(5);
  });

  it('includes the line of a syntax error in a class file', () => {
    const p = project({
      ...withComponents(['a.js', 'b.mjs', 'via.js'].map((id) => ({ id, class: `./${id}` }))),
      'a.js': '\nmodule.exports = class { x( };',
      'b.mjs': '\n\nexport default class { x( }',
      'via.js': 'require("./a.js");',
    });
    expect(messagesOf(p).map((message) => /\((\S+)\)$/.exec(message)?.[1])).to.deep.equal([
      'a.js:2',
      'b.mjs:3',
      'a.js:2',
    ]);
  });

  it('includes a module that throws something with no prototype', () => {
    const p = project({
      ...withComponents([{ id: 'a', class: './a.js' }]),
      'a.js': 'throw Object.assign(Object.create(null), { why: 7 });',
    });
    expect(messagesOf(p)[0]).to.contain('failed to load').and.contain('why: 7');
  });

  it('takes an empty "injections" as none', () => {
    expect(
      build(project({ 'c.yml': 'components:\n  - id: a\n    class: ./classes.js#Person\n    injections:\n' }), 'c.yml')[
        'a'
      ].args,
    ).to.deep.equal([]);
  });
});
