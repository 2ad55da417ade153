// Takes the core through its main paths with nothing but the language, for runtimes.ci.ts to run everywhere.
import { Container, contract, ModularContainerBuilder, readOnly, tagged } from 'slotbox';

async function codeOf(work) {
  try {
    await work();
  } catch (error) {
    return error.code;
  }
}

export async function smoke() {
  const disposed = [];
  const Greeter = contract('Greeter', ['greet']);

  class Person {
    static inject = ['name', 'db'];
    constructor(name, db) {
      this.greet = () => `${name} on ${db.url}`;
    }
    dispose() {
      disposed.push('person');
    }
  }

  class Ticket {
    static inject = ['name'];
    constructor(name) {
      this.name = name;
    }
  }

  const c = new ModularContainerBuilder([
    (c) => {
      c['name'] = 'David';
      c['db'] = async () => ({ url: 'db:', dispose: () => disposed.push('db') });
      c['ticket'] = c.factory(Ticket);
      c['user'] = c.scoped(({ request }) => request.user);
      c['map'] = Map;
      c['hen'] = async (c) => {
        await null;
        return c['egg'];
      };
      c['egg'] = async (c) => {
        await null;
        return c['hen'];
      };
      c.set(Greeter, Person).slot(Greeter).mustBeInstanceOf(Greeter).lock();
      c.slot('name').mustBeTypeOf('string').tag('text');
    },
  ])
    .override('name', 'Ada')
    .build();
  c.extend('map', (map) => {
    map.set('size', 1);
  });

  const seen = {
    greeting: (await c.getAsync(Greeter)).greet(),
    fresh: new Set([c['ticket'], c['ticket'], c['ticket']]).size,
    scoped: c.createScope({ request: { user: 'grace' } })['user'],
    extended: c['map'].get('size'),
    tagged: c.get(tagged('text')),
    printed: String(await new Container({ port: 80 })),
    errors: [
      await codeOf(() => c['nmae']),
      await codeOf(() => c.set(Greeter, {})),
      await codeOf(() => {
        c['name'] = 1;
      }),
      await codeOf(() => {
        readOnly(c)['name'] = 'Eve';
      }),
      await codeOf(() => c['hen']),
    ],
  };
  await c.dispose();
  return { ...seen, disposed };
}
