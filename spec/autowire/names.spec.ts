import vm from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { Container } from 'slotbox';
import { autowire, parameterNames } from 'slotbox/autowire';
import { counted, needing, Pork, thrown, wired } from './support.js';

/** The source reaches the reader as it is written here, with no compiler in between. */
const js = (source) => vm.runInThisContext(`(${source})`);
const names = (fn) => parameterNames(fn)?.map(({ name }) => name);

describe('parameterNames', () => {
  const cases = {
    defaults: 'class { constructor(a = f(1, ")"), b = (x, y) => `${x}),`) {} }',
    comments: 'class { /* constructor(no) */ constructor(/* x, */ a, // y)\n b /* ) */,) {} }',
    'members before the constructor':
      'class { x = function constructor(p) {}; re = /constructor(q)/; m(r) { this.constructor(r); } static { } constructor(a, b) {} }',
    'a static or computed method named constructor':
      'class { static constructor(p) {} ["constructor"](q) {} constructor(a, b) {} }',
    'a quoted constructor': 'class { "constructor"(a, b) {} }',
    'nested classes':
      'class extends (class { constructor(p) {} }) { static I = class { constructor(q) {} }; constructor(a, b) { super(); } }',
    'an ES5 function': 'function Old(a, b) { this.a = a; }',
    'an async arrow': 'async (a, b) => {}',
    'a method that uses super': '{ async *["x"](a, b) { super.x(); } }.x',
    'a method named like a keyword': '{ class(a, b) {} }.class',
    'a method that uses a private name': 'class { #p; m(a, b) { return this.#p; } }.prototype.m',
    'a private method': 'class { static #m(a, b) {} static m = this.#m; }.m',
    'an arrow that uses new.target': '(function () { return (a, b) => new.target; })()',
  };
  for (const [what, source] of Object.entries(cases)) {
    it(`reads past ${what}`, () => {
      expect(names(js(source))).to.deep.equal(['a', 'b']);
    });
  }

  it('reads a bare arrow parameter and non-ASCII names', () => {
    expect([names(js('a => a')), names(js('(größe, \\u0061) => 0'))]).to.deep.equal([['a'], ['größe', 'a']]);
  });

  it('reads any list of names among comments and defaults', () => {
    const noise = fc.constantFrom('', ' ', '/* a, b) */', '// ) {\n');
    const initial = fc.constantFrom('', '= ")"', '= [1, 2]', '= { a: 1, b() {} }', '= /[,)]/', '= (a, b) => a');
    const parameter = fc.tuple(fc.stringMatching(/^p[a-z_$0-9]{0,3}_$/), noise, initial, noise);
    fc.assert(
      fc.property(fc.uniqueArray(parameter, { selector: ([name]) => name }), (list) => {
        const read = parameterNames(js(`class { constructor(${list.map((parts) => parts.join(' '))}) {} }`));
        expect(read).to.deep.equal(list.map(([name, , value]) => ({ name, hasDefault: value !== '' })));
      }),
      { seed: 4 },
    );
  });

  it('reads a class whose base was awaited', async () => {
    expect(names(await js('async () => class extends (await Object) { constructor(a) { super(); } }')())).to.deep.equal(
      ['a'],
    );
  });

  it('says so when it cannot parse a source', () => {
    const arrow = js('new (class extends Object { constructor() { return (a) => super(a); } })()');
    expect(thrown(() => parameterNames(arrow), 'UNREADABLE_SOURCE').cause).to.be.instanceOf(SyntaxError);
  });

  it('refuses what is no function', () => {
    thrown(() => parameterNames({} as any), 'INVALID_ARGUMENT');
  });
});

describe('a parameter that is matched by name', () => {
  it('takes a value, or a factory that runs once when first needed', () => {
    const cut = counted(() => 'chops');
    const { c, make } = wired({ cut });
    expect(cut.calls).to.equal(0);
    expect([c.get(Pork).cut, make(Pork).cut, cut.calls]).to.deep.equal(['chops', 'chops', 1]);
  });

  it('yields to static inject, position by position', () => {
    const Type = js('class { static inject = ["other"]; constructor(first, second) { this.args = [first, second]; } }');
    expect(wired({ first: 1, second: 2, other: 3 }).c.get(Type).args).to.deep.equal([3, 2]);
  });

  it('follows its id as that is assigned and deleted, also once the class is linked', () => {
    const { c } = wired({ cut: 'chops' });
    c.pork = c.factory(Pork);
    const thrice = () => [c.pork, c.pork, c.pork].map(({ seasoning }) => seasoning);
    expect(thrice()).to.deep.equal(['none', 'none', 'none']);
    c.seasoning = null;
    expect(thrice()).to.deep.equal([null, null, null]);
    expect(c.createScope({ seasoning: 'sage' }).pork.seasoning).to.equal('sage');
    delete c.seasoning;
    expect(thrice()).to.deep.equal(['none', 'none', 'none']);
    delete c.cut;
    thrown(() => c.pork, 'UNRESOLVED_PARAMETER');
  });

  it('sees an id that the fallback gains', () => {
    const fallback = new Map();
    const { c } = wired({ cut: 'chops' }, { fallback });
    c.pork = c.factory(Pork);
    expect([c.pork.seasoning, c.pork.seasoning]).to.deep.equal(['none', 'none']);
    fallback.set('seasoning', 'sage');
    expect(c.pork.seasoning).to.equal('sage');
  });

  it('does not fall back to its default when the service fails', () => {
    const { c } = wired({ cut: 'chops', seasoning: (c) => c.missing });
    expect(thrown(() => c.get(Pork), 'SERVICE_NOT_FOUND').path).to.deep.equal([Pork, 'seasoning', 'missing']);
  });
});

describe('a rest parameter', () => {
  const Type = js('class { constructor(first, ...more) { this.args = [first, ...more]; } }');

  it('takes only what it is given', () => {
    const { c, make } = wired({ first: 1, more: [9] });
    expect(c.get(Type).args).to.deep.equal([1]);
    expect(make(Type, { args: { more: [2, 3] } }).args).to.deep.equal([1, 2, 3]);
    expect(make(Type, { args: [0, 2, 3] }).args).to.deep.equal([0, 2, 3]);
    thrown(() => make(Type, { args: { more: 2 } }), 'INVALID_ARGUMENT');
  });
});

describe('a destructured parameter', () => {
  const taking = (pattern) => js(`class { constructor(${pattern}) { this.got = [host, port]; } }`);

  it('has each property matched', () => {
    const { c, make } = wired({ server: 'a', user: 'u' });
    const Type = taking('user, { server: host, "port": port = 80, ...others }');
    expect(c.get(Type).got).to.deep.equal(['a', 80]);
    expect(make(Type, { args: { port: 81 } }).got).to.deep.equal(['a', 81]);
    expect(make(Type, { args: { 1: { server: 'b' } } }).got).to.deep.equal(['b', 80]);
    expect(thrown(() => c.get(taking('{ host, port }')), 'UNRESOLVED_PARAMETER').message).to.include(
      '"host" in parameter 1',
    );
  });

  it('may lack any property if it defaults to {}', () => {
    expect(wired({ port: 1 }).c.get(taking('{ host, port } = {}')).got).to.deep.equal([undefined, 1]);
  });

  it('takes another default whole or not at all', () => {
    const Type = taking('{ host, port } = { host: "h", port: 0 }');
    expect(wired().c.get(Type).got).to.deep.equal(['h', 0]);
    expect(wired({ host: 'a', port: 1 }).c.get(Type).got).to.deep.equal(['a', 1]);
    thrown(() => wired({ port: 1 }).c.get(Type), 'UNRESOLVED_PARAMETER');
    thrown(() => wired().make(Type, { args: { port: 1 } }), 'UNRESOLVED_PARAMETER');
  });

  it('must be given if it is an array', () => {
    const { c, make } = wired({ host: 'a', port: 1 });
    thrown(() => c.get(taking('[host, port]')), 'UNRESOLVED_PARAMETER');
    expect(make(taking('[host, port]'), { args: [['b', 2]] }).got).to.deep.equal(['b', 2]);
  });
});

describe('a constructor', () => {
  const Base = js('function Base(host) { this.host = host; }');
  const inheriting = {
    'that is absent': '(B) => class extends (class extends B {}) { m() { return new this.constructor(); } }',
    'that a compiler wrote': '(B) => class extends B { constructor() { super(...arguments); this.x = 1; } }',
    'of a mixin': '(B) => class extends B { constructor(...args) { super(...args); } }',
    'in ES5':
      '(B) => { function Sub() { return B.apply(this, arguments) || this; } Sub.prototype = Object.create(B.prototype); return Sub; }',
  };
  for (const [what, source] of Object.entries(inheriting)) {
    it(`${what} takes its parent's parameters`, () => {
      const Sub = js(source)(Base);
      expect(wired({ host: 'a' }).c.get(Sub).host).to.equal('a');
      const unnamed = new Container();
      autowire(unnamed);
      expect(thrown(() => unnamed.get(Sub), 'UNRESOLVED_PARAMETER').message).to.include(
        'inherits the constructor of Base',
      );
    });
  }

  it('that is explicitly empty takes none', () => {
    const Sub = js('(B) => class extends B { constructor() { super("own"); } }')(Base);
    const unnamed = new Container();
    autowire(unnamed);
    expect([wired().c.get(Sub).host, unnamed.get(Sub).host]).to.deep.equal(['own', 'own']);
  });
});

describe('the error about a parameter', () => {
  it('names the class, the parameter, the path and the fixes', () => {
    const { c } = wired({ cat: 1, meal: needing(Pork) });
    const error = thrown(() => c.meal, 'UNRESOLVED_PARAMETER');
    expect(error.message).to.equal(
      [
        'Nothing provides parameter "cut" of Pork.',
        '  "cut" is not defined. Did you mean "cat"?',
        '  To fix it, assign c["cut"], list its key in `static inject` or @Inject(), pass it in `args`, or give it a default.',
        '  needed by: meal -> Pork -> cut',
      ].join('\n'),
    );
    expect([error.id, error.path]).to.deep.equal(['cut', ['meal', Pork, 'cut']]);
  });

  it('is the same from a scope, from make and for a scoped class', () => {
    const { c, make } = wired();
    c.scopedPork = c.scoped(Pork);
    for (const read of [
      () => c.createScope().get(Pork),
      () => make(Pork),
      () => make(Pork, { deep: true }),
      () => c.createScope().scopedPork,
    ]) {
      expect(thrown(read, 'UNRESOLVED_PARAMETER').message).to.include('parameter "cut" of Pork');
    }
  });

  it('says that a shared class cannot see the id that a scope has', () => {
    expect(thrown(() => wired().c.createScope({ cut: 'chops' }).get(Pork), 'UNRESOLVED_PARAMETER').message).to.include(
      'c.scoped()',
    );
  });

  it('points to the reader when there is none', () => {
    const c = new Container({ cut: 'chops' });
    autowire(c);
    expect(thrown(() => c.get(Pork), 'UNRESOLVED_PARAMETER').message)
      .to.include('parameter 1 of Pork')
      .and.include('{ parameterNames }');
  });

  it('says when a name looks minified or renumbered', () => {
    const { c } = wired({ logger: {} });
    const messageFor = (name) => thrown(() => c.get(js(`class { constructor(${name}) {} }`))).message;
    for (const name of ['e', 't1', '_a']) expect(messageFor(name)).to.include('Minifiers rename');
    for (const name of ['db', '{ x }']) expect(messageFor(name)).not.to.include('Minifiers');
    expect(messageFor('logger2')).to.include('Did you mean "logger"? A bundler');
  });
});
