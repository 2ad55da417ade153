import { expect } from 'chai';
import { CircularDependencyError, Container, contract, lazy, ref, ServiceNotFoundError } from 'slotbox';
import { counted, needing, thrown } from './support.js';

describe('an unknown key', () => {
  it('is reported with the path and a near match', () => {
    const c = new Container({ app: needing('mailer'), mailer: (c) => c['loger'], logger: 1, lodger2: 1 });
    const error = thrown(() => c['app'], 'SERVICE_NOT_FOUND');
    expect(error)
      .to.be.instanceOf(ServiceNotFoundError)
      .and.deep.include({ id: 'loger', path: ['app', 'mailer', 'loger'] });
    expect(error.stack).to.match(
      /^ServiceNotFoundError: "loger" is not defined. Did you mean "logger"\?\n {2}needed by: app -> mailer -> loger\n/,
    );
  });

  it('gets a suggestion only when one is near', () => {
    const c = new Container({ db: 1, port: 1 });
    const advice = (id) => thrown(() => c.get(id)).message.split('defined. ')[1];
    expect(['DB', 'prot', 'mail', 'x'].map(advice)).to.eql([
      'Did you mean "db"?',
      'Did you mean "port"?',
      'Assign it first.',
      'Assign it first.',
    ]);
  });

  it('may be a symbol, a class or a contract, or a twin of one', () => {
    const c = new Container().set(contract('Mailer'), 1);
    expect(thrown(() => c[Symbol('db')], 'SERVICE_NOT_FOUND').message).to.include('Symbol(db) is not defined');
    expect(thrown(() => c.get([class {}][0]), 'SERVICE_NOT_FOUND').message).to.include('(anonymous class)');
    thrown(() => c[Symbol()], 'SERVICE_NOT_FOUND');
    expect(thrown(() => c.get(contract('Mailer'))).message).to.include('A different key has the same name');
  });
});

describe('a key that is no key', () => {
  it('gets a hint about circular imports if it is undefined', () => {
    const c = new Container({ a: needing(undefined) });
    const none: any = undefined;
    for (const use of [
      () => c['a'],
      () => c.get(none),
      () => c[none],
      () => {
        c[none] = 1;
      },
      () => c.set(none, 1),
      () => c.has(none),
      () => lazy(none),
      () => ref(none),
    ]) {
      expect(thrown(use, 'INVALID_KEY').message).to.include('circular import');
    }
    expect(thrown(() => c['a']).message).to.include('for "a"');
  });

  it('is refused with the kinds that are keys', () => {
    for (const key of [1, null, {}, () => {}])
      expect(thrown(() => new Container().get(key as any), 'INVALID_KEY').message).to.include('Use a string, a symbol');
  });

  it('is what an index makes of a class or a contract', () => {
    const c: any = new Container();
    for (const key of [class Dog {}, function Dog() {}, Map, contract('Dog')] as any[]) {
      expect(thrown(() => c[key], 'INVALID_KEY').message).to.include('c.get(key)');
      thrown(() => {
        c[key] = 1;
      }, 'INVALID_KEY');
    }
    c['class.loader'] = 1;
    expect(c.keys()).to.eql(['class.loader']);
  });
});

describe('a cycle', () => {
  it('is reported with the whole loop, and can be mended', () => {
    const c = new Container({ app: needing('a'), a: (c) => c['b'], b: needing('a') });
    const error = thrown(() => c['app'], 'CIRCULAR_DEPENDENCY');
    expect(error)
      .to.be.instanceOf(CircularDependencyError)
      .and.deep.include({ id: 'a', path: ['app', 'a', 'b', 'a'] });
    expect(error.message).to.include('app -> a -> b -> a');
    expect(c.set('b', 1)['app'].args).to.eql([1]);
  });

  it('is found through fresh services, a captured container and an extension', () => {
    const c = new Container({ b: 1 });
    c['a'] = c.factory(() => c['a']);
    c.extend('b', () => c['b']);
    for (const id of ['a', 'b']) expect(thrown(() => c[id], 'CIRCULAR_DEPENDENCY').path).to.eql([id, id]);
  });
});

describe('a long chain', () => {
  const links = { factories: (next) => (c) => c[next], classes: (next) => needing(next), aliases: (next) => ref(next) };
  for (const [name, link] of Object.entries(links)) {
    it(`of ${name} works to a depth of 500 and is refused beyond`, () => {
      const chain = (length) =>
        new Container(
          Object.fromEntries(
            Array.from({ length }, (_, i) => [`s${i}`, i === length - 1 ? () => 'end' : link(`s${i + 1}`)]),
          ),
        );
      expect(chain(500)['s0']).to.not.equal(undefined);
      const error = thrown(() => chain(5000)['s0'], 'TOO_DEEP');
      expect(error.path).to.have.length(501);
      expect(error.message).to.include('s9 -> (481 more) -> s491');
    });
  }
});

describe('an error in a factory', () => {
  it('passes through as the same object, and the next read tries again', () => {
    const error = Object.freeze(new Error('not yet'));
    const flaky = counted(() => {
      if (flaky.calls === 1) throw error;
      return 'ok';
    });
    const c = new Container({ user: needing('flaky'), flaky });
    expect(thrown(() => c['user'])).to.equal(error);
    expect(c['user'].args).to.eql(['ok']);
    expect(thrown(() => c['nothing']).path).to.eql(['nothing']);
  });
});
