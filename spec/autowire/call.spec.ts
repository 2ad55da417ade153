import { expect } from 'chai';
import { Container, ref } from 'slotbox';
import { autowire, Inject } from 'slotbox/autowire';
import { rejected, Salt, thrown, wired } from './support.js';

class Greeter {
  greeting = 'Hello';
  greet(name, mark = '.') {
    return `${this.greeting}, ${name}${mark}`;
  }
  static shout(name) {
    return `${this.name}: ${name}!`;
  }
}

describe('call', () => {
  it('gives a function its dependencies, after the args', () => {
    const { c, call } = wired({ host: 'a', port: 1 });
    const fn = (host, { port }, scheme = 'http') => [host, port, scheme];
    expect(call(fn)).to.deep.equal(['a', 1, 'http']);
    expect(call(fn, { port: 2, scheme: 'ftp' })).to.deep.equal(['a', 2, 'ftp']);
    expect(call(fn, [ref(Salt)])[0]).to.equal(c.get(Salt));
  });

  it("uses a function's inject list, which needs no reader", () => {
    const { call } = autowire(new Container({ port: 1 }));
    expect(call(Object.assign((a, b) => [a, b], { inject: ['port', Salt] }))).to.deep.equal([1, new Salt()]);
  });

  it('calls a method of an object, of a service or of a class', () => {
    const { call } = wired({ name: 'Ada', greeter: Greeter });
    for (const holder of [new Greeter(), Greeter, 'greeter'])
      expect(call([holder, 'greet'], { mark: '?' })).to.equal('Hello, Ada?');
    expect(call([Greeter, 'shout'])).to.equal('Greeter: Ada!');
  });

  it('uses the keys that a method was decorated with', () => {
    class Job {
      @Inject('port') run(value) {
        return value;
      }
    }
    expect(wired({ port: 1 }).call([new Job(), 'run'])).to.equal(1);
  });

  it('waits for async dependencies if the function is async', async () => {
    const { call } = wired({ db: async () => 'db' });
    expect(thrown(() => call((db) => db), 'ASYNC_DEPENDENCY').message)
      .to.include('Cannot call the function: it needs "db"')
      .and.include('make the function async');
    expect(await call(async (db) => [db])).to.deep.equal(['db']);
    await rejected(
      call(async (missing) => missing),
      'UNRESOLVED_PARAMETER',
    );
  });

  it('explains what it cannot call', () => {
    const { call } = wired({ port: 1 });
    expect(thrown(() => call([Greeter, 'greet']), 'UNRESOLVED_PARAMETER').message).to.include(
      'parameter "name" of Greeter.greet',
    );
    expect(thrown(() => call([Greeter, 'gret']), 'INVALID_ARGUMENT').message).to.include('Did you mean "greet"?');
    expect(thrown(() => call(((port) => port).bind(null)), 'UNRESOLVED_PARAMETER').message).to.include(
      'parameter 1 of the bound function.\n  Binding a function hides',
    );
    expect(
      thrown(() => call(Greeter.shout.bind(null).bind(null), { name: 1 }), 'UNKNOWN_PARAMETER').message,
    ).to.include('of the bound function shout. Binding hides');
    thrown(() => call((port) => port, { prot: 1 }), 'UNKNOWN_PARAMETER');
    for (const target of [Greeter, 'port', [new Greeter()], ['port', 'run'], [null, 'run']])
      thrown(() => call(target), 'INVALID_ARGUMENT');
  });
});
