import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { expect } from 'chai';
import { Container, ref } from 'slotbox';
import { autowire, foreignTokens, parameterNames } from 'slotbox/autowire';
import { validate } from 'slotbox/inspect';
import ts from 'typescript';
import { root } from '../support/project.js';
import { thrown } from './support.js';
import { useWarnings } from './warnings.js';

const requireTool = createRequire(path.join(root, '.ci/tools/package.json'));

/** Compiles and runs a TypeScript module, in which `lib` is the package. Gives its exports. */
function load(name: string, source: string): any {
  requireTool('reflect-metadata');
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  });
  const exported = {};
  vm.compileFunction(outputText, ['exports', 'lib'])(exported, requireTool(name));
  return exported;
}

function wired(values?, options: object = { foreignTokens }): any {
  const c = new Container(values);
  autowire(c, options);
  return c;
}

const INVERSIFY = ['inversify-6-oldest', 'inversify-6', 'inversify-7', 'inversify'];
const NEST = ['@nestjs/common', 'nest-common-12'];

/** The same few decorators, in each library's words. */
const DIALECTS: Record<string, string> = {
  tsyringe: `const { injectable, inject, injectAll: all, delay: later } = lib;
    const maybe = (token) => inject(token, { isOptional: true });`,
  ...Object.fromEntries(
    INVERSIFY.map((name) => [
      name,
      `const { injectable, inject, multiInject: all } = lib;
    const later = (fn) => new (lib.LazyServiceIdentifier ?? lib.LazyServiceIdentifer)(fn);
    const maybe = (token) => (...at) => { inject(token)(...at); lib.optional()(...at); };`,
    ]),
  ),
  ...Object.fromEntries(
    NEST.map((name) => [
      name,
      `const { Injectable: injectable, Inject: inject, forwardRef: later } = lib;
    const maybe = (token) => (...at) => { inject(token)(...at); lib.Optional()(...at); };`,
    ]),
  ),
};

for (const [name, dialect] of Object.entries(DIALECTS)) {
  describe(`a class written for ${name}`, () => {
    const warnings = useWarnings();
    const classes = (source: string) => load(name, `${dialect}\n@injectable() export class Tap {}\n${source}`);
    const SINK = `@injectable() export class Sink { constructor(@inject('hot') public tap: Tap) {} }`;

    for (const options of [{ foreignTokens }, { foreignTokens, parameterNames }]) {
      it(`gets its tokens, types and optional services with ${Object.keys(options).join(' and ')}`, () => {
        const { Tap, Bath, Heir, Own, PLUG } = classes(`
          export const PLUG = Symbol('plug');
          @injectable() export class Bath {
            constructor(
              @inject('hot') public hot: Tap, public cold: Tap, @inject(PLUG) public plug: object,
              @maybe('soap') public soap: Tap, @maybe('depth') public depth = 40, @maybe('hot') public there?: Tap,
            ) {}
          }
          export class Heir extends Bath { isHeir = true; }
          @injectable() export class Own extends Bath { constructor(@inject(PLUG) p: object) { super(p, p, p, p); } }`);
        const c = wired({ hot: 'hot', cold: 'not by name', [PLUG]: 'plug', bath: Bath }, options);
        const expected = { hot: 'hot', cold: c.get(Tap), plug: 'plug', soap: undefined, depth: 40, there: 'hot' };

        expect(validate(c)).to.deep.include({ problems: [], unchecked: [] });
        expect({ ...c.bath }).to.deep.equal(expected);
        expect({ ...c.get(Heir) }).to.deep.equal({ ...expected, isHeir: true });
        expect(c.get(Own).hot).to.equal('plug');
        expect(warnings).to.deep.equal([]);
      });
    }

    it('gets a class that is declared later, and one that needs it in turn', async () => {
      const { Hen, Egg, Farm } = classes(`
        @injectable() export class Farm { constructor(@inject(later(() => Hen)) public hen: any) {} }
        @injectable() export class Hen {
          #name = 'hen';
          constructor(@inject(later(() => Egg)) public egg: any) {}
          name() { return this.#name; }
        }
        @injectable() export class Egg {
          #name = 'egg';
          constructor(public hen: Hen) {}
          name() { return this.#name; }
        }`);
      for (const first of [Hen, Egg, Farm]) {
        for (const read of ['get', 'getAsync']) {
          const c = wired({ farm: Farm });
          expect(validate(c).problems).to.deep.equal([]);
          await c[read](first);
          expect(c.get(Farm).hen).to.equal(c.get(Hen));
          expect(c.get(Hen).egg).to.be.instanceOf(Egg);
          expect(c.get(Hen).egg.hen).to.equal(c.get(Hen));
          expect([c.get(Hen).egg.name(), c.get(Egg).hen.name()]).to.deep.equal(['egg', 'hen']);
          await c.dispose();
        }
      }
    });

    it('fails for a token that is not defined, and yields to a rule', () => {
      const { Sink } = classes(SINK);
      const c = wired({ cold: 'cold' });
      thrown(() => c.get(Sink), 'SERVICE_NOT_FOUND');
      autowire(c).rule(Sink, { args: { 0: ref('cold') } });
      expect(c.get(Sink).tap).to.equal('cold');
    });

    it('is refused without the reader, whether or not its type has been built', () => {
      const { Sink, Tap } = classes(SINK);
      const c = wired({ hot: 'hot', sink: Sink }, {});
      expect(thrown(() => c.sink, 'UNRESOLVED_PARAMETER').message).to.match(
        /parameter 1 of Sink.*"hot"[^]*foreignTokens/,
      );
      c.get(Tap);
      thrown(() => c.sink, 'UNRESOLVED_PARAMETER');
      expect(validate(c).problems.map(({ code }) => code)).to.deep.equal(['UNRESOLVED_PARAMETER']);
      expect(validate(new Container({ sink: Sink })).unchecked).to.deep.equal([{ key: 'sink', reason: 'unfilled' }]);
    });

    it('keeps, without the reader, what the program gave it by name or default, and warns', () => {
      const { Server } = classes(`@injectable() export class Server {
        constructor(@inject('url') public url: string, @inject('HOST') public host: string, @inject('PORT') public port = 80) {}
      }`);
      const server = wired({ url: 'url', host: 'named' }, { parameterNames }).get(Server);
      expect({ ...server }).to.deep.equal({ url: 'url', host: 'named', port: 80 });
      expect(warnings.map((warning) => /^SLOTBOX_FOREIGN_TOKEN: .*"(\w+)"/.exec(warning)![1])).to.have.members([
        'HOST',
        'PORT',
      ]);
    });

    it('is built as before if it was locked when the reader was turned on', () => {
      const { Server } = classes(
        `@injectable() export class Server { constructor(@maybe('port') public port = 80) {} }`,
      );
      const c = wired({ port: 81, locked: Server, open: Server }, {});
      c.slot('locked').lock();
      autowire(c, { foreignTokens });
      expect([c.locked.port, c.open.port]).to.deep.equal([80, 81]);
    });

    if (!NEST.includes(name)) {
      it('gets every service that is tagged with its token, and an error if there is none', () => {
        const { Host, ByClass } = classes(`
          @injectable() export class Host { constructor(@all('plugin') public plugins: object[]) {} }
          @injectable() export class ByClass { constructor(@all(Tap) public taps: Tap[]) {} }`);
        const c = wired({ a: 1, b: 2, plugin: 3 });
        expect(thrown(() => c.get(Host), 'UNRESOLVED_PARAMETER').message).to.contain('.tag("plugin")');
        for (const id of ['a', 'b']) c.slot(id).tag('plugin');
        expect(c.get(Host).plugins).to.deep.equal([1, 2]);
        thrown(() => c.get(ByClass), 'UNSUPPORTED_DECORATOR');
      });
    }

    if (name === 'tsyringe') {
      it('is refused if it asks for a transform', () => {
        const { A } = classes(
          `@injectable() export class A { constructor(@lib.injectWithTransform('a', Tap) a: any) {} }`,
        );
        expect(thrown(() => wired({ a: 1 }).get(A), 'UNSUPPORTED_DECORATOR').message).to.contain(
          '@injectWithTransform',
        );
      });

      it("gets this container's services under @autoInjectable", () => {
        const { Sink } = classes(SINK.replace('injectable', 'lib.autoInjectable'));
        for (const options of [{ foreignTokens }, { foreignTokens, parameterNames }])
          expect(wired({ hot: 'hot' }, options).get(Sink).tap).to.equal('hot');
      });
      return;
    }

    it('gets its properties and those of its base, or is refused without the reader', () => {
      const { Child, Tap } = classes(`
        @injectable() class Base { @inject('hot') hot: Tap; @inject('hot') replaced: any; }
        @injectable() export class Child extends Base {
          @inject(Tap) replaced: any; @maybe('depth') depth = 40; @inject(later(() => Tap)) late: any;
        }`);
      const c = wired({ hot: 'hot' });
      expect({ ...c.get(Child) }).to.deep.equal({ hot: 'hot', replaced: c.get(Tap), depth: 40, late: c.get(Tap) });
      expect(thrown(() => wired({}, {}).get(Child), 'UNRESOLVED_PARAMETER').message).to.contain('foreignTokens');
      expect(validate(new Container({ child: Child })).checked).to.deep.equal([]);
    });

    it('gets an optional class only if that is assigned', () => {
      const { Sink, Tap } = classes(`@injectable() export class Sink { constructor(@maybe(Tap) public tap: Tap) {} }`);
      const c = wired();
      c.get(Tap);
      expect(c.get(Sink).tap).to.equal(undefined);
      expect(wired().set(Tap, Tap).get(Sink).tap).to.be.instanceOf(Tap);
    });

    it('works without the reader if its token is its type, and with a warning if its type is assigned', () => {
      const { Same, Sink, Tap } = classes(`${SINK}
        @injectable() export class Same { constructor(@inject(Tap) public tap: Tap) {} }`);
      expect(wired({}, {}).get(Same).tap).to.be.instanceOf(Tap);
      expect(warnings).to.deep.equal([]);
      expect(wired({}, {}).set(Tap, 'bound').get(Sink).tap).to.equal('bound');
      expect(warnings).to.have.length(1);
    });

    if (INVERSIFY.includes(name)) {
      it('has its life-cycle methods called, and nothing passed where it is unmanaged', async () => {
        const { Pool } = classes(`@injectable() export class Pool {
          log = [];
          @inject('size') size: number;
          constructor(@lib.unmanaged() public tap: Tap) {}
          @lib.postConstruct() async open() { await null; this.log.push(this.size); }
          @lib.preDestroy() close() { this.log.push('closed'); }
        }`);
        const c = wired({ size: 5 });
        const pool = await c.getAsync(Pool);
        await c.dispose();
        expect({ ...pool }).to.deep.equal({ log: [5, 'closed'], size: 5, tap: undefined });
      });

      it('is refused if it chooses by name or by tag', () => {
        const { A, B } = classes(`
          @injectable() export class A { constructor(@inject('tap') @lib.named('hot') tap: Tap) {} }
          @injectable() export class B { @inject('tap') @lib.tagged('heat', 60) tap: Tap; }`);
        const c = wired({ tap: 'tap' });
        expect(thrown(() => c.get(A), 'UNSUPPORTED_DECORATOR').message).to.match(/@named[^]*args: \{ 0: ref/);
        expect(thrown(() => c.get(B), 'UNSUPPORTED_DECORATOR').message).to.match(/@tagged[^]*properties: \{ tap: ref/);
        autowire(c).rule(B, { properties: { tap: ref('tap') } });
        expect(c.get(B).tap).to.equal('tap');
      });
    }

    if (['inversify-7', 'inversify'].includes(name)) {
      it('has the lifetime that it declares', () => {
        const { A, B } = classes(`@injectable('Transient') export class A {} @injectable('Request') export class B {}`);
        const c = wired();
        expect(c.get(A)).not.to.equal(c.get(A));
        thrown(() => c.get(B), 'UNSUPPORTED_DECORATOR');
      });
    }

    if (NEST.includes(name)) {
      it('has the lifetime that it declares', () => {
        const { A, B } = classes(`
          @injectable({ scope: lib.Scope.TRANSIENT }) export class A {}
          @injectable({ scope: lib.Scope.REQUEST }) export class B {}`);
        const c = wired();
        expect(c.get(A)).not.to.equal(c.get(A));
        thrown(() => c.get(B), 'SCOPE_REQUIRED');
        wired({}, {}).get(A);
        expect(warnings.join()).to.contain('a lifetime');
      });

      it("takes @Dependencies, a bare @Optional, and its base's tokens where the types agree", () => {
        const { Listed, Bare, Same, Other, Tap } = classes(`
          @lib.Dependencies('url', Tap) export class Listed { constructor(public url, public tap) {} }
          @injectable() export class Bare { constructor(@lib.Optional() public tap: Tap) {} }
          @injectable() class Base { constructor(@inject('url') public given: any) {} }
          @injectable() export class Same extends Base { constructor(url: any) { super(url); } }
          @injectable() export class Other extends Base { constructor(tap: Tap) { super(tap); } }`);
        const c = wired({ url: 'url' });
        expect({ ...c.get(Listed) }).to.deep.equal({ url: 'url', tap: c.get(Tap) });
        expect([c.get(Bare).tap, c.get(Same).given, c.get(Other).given]).to.deep.equal([undefined, 'url', c.get(Tap)]);
      });

      it('is refused if a circular import left its token undefined', () => {
        const { A } = classes(`@injectable() export class A { constructor(@inject(undefined) tap: Tap) {} }`);
        expect(thrown(() => wired().get(A), 'UNSUPPORTED_DECORATOR').message).to.contain('circular import');
      });
    }
  });
}
