import { expect } from 'chai';
import { lazy, readOnly, ref } from 'slotbox';
import { autowire, injectInto, Prototype, Scope } from 'slotbox/autowire';
import { needing, Salt, thrown, wired } from './support.js';

describe('code that holds only a read-only view', () => {
  /** Each gives a class of the plugin's own, which passes what it is given to `got`. */
  const classes = {
    'has setContainer': (got) =>
      class {
        setContainer(c) {
          got(c);
        }
      },
    'is fresh and has setContainer': (got) => {
      @Prototype
      class Fresh {
        setContainer(c) {
          got(c);
        }
      }
      return Fresh;
    },
    'injects an id that holds the container': (got) =>
      class {
        constructor(container) {
          got(container);
        }
      },
    'reads that id lazily': (got) =>
      class {
        static inject = [lazy('container')];
        constructor(read) {
          got(read());
        }
      },
    'depends on such a class': (got) =>
      needing(
        needing(
          class {
            setContainer(c) {
              got(c);
            }
          },
        ),
      ),
    'depends lazily on such a class': (got) =>
      class {
        static inject = [
          lazy(
            class {
              setContainer(c) {
                got(c);
              }
            },
          ),
        ];
        constructor(read) {
          read();
        }
      },
    'inherits a rule that passes the container': (got, Base) =>
      class extends Base {
        constructor(given) {
          super();
          got(given);
        }
      },
  };
  const routes = {
    get: (view, Type) => [view.get(Type), view.get(Type), view.get(Type)],
    getAsync: (view, Type) => view.getAsync(Type),
    newInstance: (view, Type) => [view.newInstance(Type), view.get(Type)],
    'a scope': (view, Type) => view.createScope().createScope().get(Type),
    'an alias in a scope': (view, Type) => view.createScope({ mine: ref(Type) }).mine,
    'a factory in a scope': (view, Type) => view.createScope({ mine: (c) => c.get(Type) }).mine,
    'a lock in a scope': (view, Type) => view.createScope().slot(Type).lock().get(),
    'a wiring of its own': (view, Type) => autowire(view.createScope()).make(Type),
    'a deep make': (view, Type) => {
      view.get(Type);
      autowire(view.createScope()).make(needing(Type), { deep: true });
    },
    injectInto: (view, Type) => injectInto({}, view, { extractor: () => ({ field: Type }) }),
  };

  for (const [what, define] of Object.entries(classes)) {
    it(`cannot write to the container through a class that ${what}`, async () => {
      for (const [route, ask] of Object.entries(routes)) {
        class Base {}
        const { c, rule } = wired({ port: 80 });
        c.container = c;
        rule(Base, { args: [c] });
        const given: any[] = [];
        await ask(
          readOnly(c),
          define((container) => given.push(container), Base),
        );
        expect(given.length, route).to.be.above(0);
        for (const container of given) {
          try {
            container.port = 0;
          } catch (error: any) {
            expect(error.code, route).to.equal('READ_ONLY');
          }
        }
        expect(c.port, route).to.equal(80);
      }
    });
  }

  it('shares the services that it asks for with the host', () => {
    const { c } = wired();
    expect(readOnly(c).get(needing(Salt)).args[0]).to.equal(c.get(Salt));
  });

  it('has its scoped classes given its own scope', () => {
    @Scope('scoped')
    class Aware {
      c;
      setContainer(c) {
        this.c = c;
      }
    }
    const scope = readOnly(wired().c).createScope();
    expect(scope.get(Aware).c).to.equal(scope);
  });

  it("does not take the container away from the host's assigned classes", () => {
    class Aware {
      setContainer(c) {
        c.written = true;
      }
    }
    const { c } = wired({ host: needing(Aware) });
    readOnly(c, ['host']).get('host');
    expect(c.written).to.equal(true);
  });

  it('cannot have a class built that is not among its keys', () => {
    const view = readOnly(wired({ secret: 's' }).c, [Salt]);
    expect(view.get(Salt)).to.be.instanceOf(Salt);
    thrown(() => view.get(needing('secret')), 'SERVICE_NOT_FOUND');
  });
});
