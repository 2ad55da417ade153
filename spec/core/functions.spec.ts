import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { mock } from 'node:test';
import vm from 'node:vm';
import { expect } from 'chai';
import express from 'express';
import { ModuleMocker } from 'jest-mock';
import sinon from 'sinon';
import { Container } from 'slotbox';
import { autowire, injectInto, Singleton } from 'slotbox/autowire';
import { useWarnings } from '../autowire/warnings.js';

const mocker = new ModuleMocker(globalThis);
const automock = (original) => mocker.generateFromMetadata(mocker.getMetadata(original)!) as any;

/** A function with exactly this source, which the specs' own compiler would rewrite. */
const written = (source) => vm.runInThisContext(`(${source})`);

function isBuiltWithNew(fn) {
  return new Container({ fn })['fn'] instanceof fn;
}

describe('a plain function', () => {
  it('is a class or a factory whatever its comments and strings say', () => {
    for (const aside of ['', '/* return this.a */', '// return this.a\n', '"return this.a";', '`return this.a`;']) {
      expect(isBuiltWithNew(written(`function point() { ${aside} this.x = 1; }`)), aside).to.equal(true);
      expect(isBuiltWithNew(written(`function Make() { ${aside} return 'http://a'; }`)), aside).to.equal(false);
    }
  });

  it('is a class if it checks its own call, as a compiled class does', () => {
    const check = '(function(a,b){if(!(a instanceof b))throw new TypeError()})';
    const compiled = vm.runInThisContext(`(n => function t(){n(this,t),Object(function(){return 1})})(${check})`);
    expect(isBuiltWithNew(compiled)).to.equal(true);
    expect(isBuiltWithNew(written('function t(t){return String.call(this,t)}'))).to.equal(false);
    expect(isBuiltWithNew(written('function t(){function t(){Object(this,t)}return new t}'))).to.equal(false);
  });
});

describe('a mock', () => {
  class Mailer {
    send = () => 'sent';
  }

  it('of a class is a class, also as a key', () => {
    const Mock = automock(Mailer);
    const c = new Container({ mailer: Mock });
    autowire(c);
    expect(c['mailer']).to.be.instanceOf(Mock);
    expect(c.get(Mock)).to.be.instanceOf(Mock);
  });

  it('of a class is built even if what the decorators left on it is mocked too', () => {
    class Decorated {}
    Singleton(Decorated);
    const key = Object.getOwnPropertySymbols(Decorated)[0];
    const Mock = automock(Decorated);
    Mock[key] = { [Object.getOwnPropertySymbols(Decorated[key])[0]]: mocker.fn() };
    expect(isBuiltWithNew(Mock)).to.equal(true);
  });

  it('of a factory is a factory', () => {
    const unnamed = Object.defineProperty(mocker.fn(), 'name', { value: 'Mock' });
    for (const fn of [mocker.fn(), automock(function connect() {}), unnamed])
      expect(new Container({ port: fn.mockReturnValue(80) })['port']).to.equal(80);
  });
});

describe('a callable object', () => {
  const warnings = useWarnings();

  it('that is assigned bare gets one warning, which points to protect', () => {
    const client = Object.assign(() => {}, { get() {}, post() {}, put() {}, patch() {}, delete() {} });
    const model = Object.assign(function Row() {}, EventEmitter.prototype);
    for (const value of [express(), express.Router(), client, model]) {
      new Container({ value }).set('again', value);
      expect(warnings.splice(0).join('\n')).to.match(/^SLOTBOX_CALLABLE_OBJECT: [^\n]*c\.protect[^\n]*$/);
    }
  });

  it('gets none once it is said what it is', () => {
    const app = express();
    const c = new Container();
    c.set('app', c.protect(app)).set('made', c.share(express as any));
    expect(c['app']).to.equal(app);
    expect(warnings).to.deep.equal([]);
  });

  it('is not what a mock, a class with statics or an annotated factory is', () => {
    class Bus {
      static emit() {}
    }
    const annotated = Object.assign(
      function make() {
        return 1;
      },
      { displayName: 'make', cache: new Map() },
    );
    const mocks = [mocker.fn(), automock(Bus), sinon.stub(), sinon.spy(), sinon.fake(), mock.fn()];
    for (const value of [...mocks, Bus, EventEmitter, PassThrough, annotated, function* values() {}])
      new Container({ value });
    expect(warnings).to.deep.equal([]);
  });
});

describe("Pimple's c[id] = c.extend(id, fn)", () => {
  it('keeps the extended service, in a container and in a scope', () => {
    const c = new Container({ tea: () => 'tea' });
    c['tea'] = c.extend('tea', (tea) => `${tea}, milk`);
    const scope = c.createScope();
    scope['tea'] = scope.extend('tea', (tea) => `${tea}, sugar`);
    expect([c['tea'], scope['tea']]).to.deep.equal(['tea, milk', 'tea, milk, sugar']);
  });

  it('leaves the container a value like any other under another id', () => {
    const c = new Container({ tea: 'tea' });
    c['self'] = c.extend('tea', (tea) => tea);
    expect(c['self']).to.equal(c);
  });
});

describe('a Map of another realm', () => {
  const foreign = (pairs) => vm.runInNewContext('new Map(pairs)', { pairs });

  it('serves wherever a Map does', () => {
    class Server {
      constructor(readonly host) {}
    }
    const port = foreign([['port', 80]]);
    const c = new Container(port);
    const made = autowire(c).make(Server, { args: foreign([[0, 'localhost']]), properties: port });

    expect(c.keys()).to.deep.equal(['port']);
    expect(new Container().createScope(port)['port']).to.equal(80);
    expect(new Container().register(() => {}, port)['port']).to.equal(80);
    expect(new Container({}, { fallback: port })['port']).to.equal(80);
    expect({ ...made }).to.deep.equal({ host: 'localhost', port: 80 });
    expect(injectInto({}, c, { extractor: () => foreign([['at', 'port']]) })).to.deep.equal({ at: 80 });
  });
});

describe('a plain object', () => {
  it('is taken for options if it comes from another realm, or has no prototype', () => {
    for (const options of [vm.runInNewContext('({})'), Object.create(null)])
      expect(() => new Container().dispose(Object.assign(options, { timeout: 0 }))).to.throw('timeout');
  });
});
