// Each adapter loads one library and gives:
//   build(services)  a new container with the services registered
//   reader(c)        a function from an id to its service
//   scope(c)         a new scope, if the library has scopes, and close(scope) to dispose it
//   scopeWith(c, request)  the same, holding a value
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { RELEASE } from './release.mjs';

// The libraries that race from a cold start are given as files, so that none pays for finding its package.
const CURRENT = fileURLToPath(new URL('../../../dist/cjs/index.js', import.meta.url));
const INFERDI = {
  import: fileURLToPath(import.meta.resolve('@inferdi/inferdi')),
  require: createRequire(import.meta.url).resolve('@inferdi/inferdi'),
};
export const importFile = (entry) => import(pathToFileURL(entry.import));

const byDetachedSet = (c) => c.set;
const byIndex = (c) => (id, definition) => {
  c[id] = definition;
};

export function slotboxAdapter(Container, definitionOf, reader, finish, writer = byDetachedSet) {
  return {
    build(services) {
      const c = new Container();
      const write = writer(c);
      for (const service of services) {
        const source = definitionOf(service);
        write(
          service.id,
          service.lifetime === 'shared' ? source : service.lifetime === 'fresh' ? c.factory(source) : c.scoped(source),
        );
      }
      finish?.(c, services);
      return c;
    },
    reader,
    scope: (c) => c.createScope(),
    scopeWith: (c, request) => c.createScope({ request }),
    close: (scope) => scope.dispose(),
  };
}

/** The ways to use slotbox, as rows that start with `label`. */
function slotboxRows(label, entry) {
  const row =
    (...options) =>
    async (_services, load = importFile) =>
      slotboxAdapter((await load(entry)).Container, ...options);
  const lockAll = (c, services) => {
    for (const { id, Class } of services) c.slot(id).mustBeInstanceOf(Class).lock();
  };
  const readByIndex = (c) => (id) => c[id];
  return {
    [`${label}, index`]: row((service) => service.byIndex, readByIndex, undefined, byIndex),
    [`${label}, c.get`]: row(
      (service) => service.byGet,
      (c) => (id) => c.get(id),
      undefined,
      (c) => (id, definition) => c.set(id, definition),
    ),
    [`${label}, inject`]: row(
      (service) => service.Class,
      (c) => c.get,
    ),
    [`${label}, locked`]: row((service) => service.byIndex, readByIndex, lockAll),
  };
}

const awilix = (isClassic) => async () => {
  const { asClass, asFunction, asValue, createContainer } = await import('awilix');
  const lifetimes = { shared: 'SINGLETON', fresh: 'TRANSIENT', scoped: 'SCOPED' };
  return {
    build(services) {
      const c = createContainer({ injectionMode: isClassic ? 'CLASSIC' : 'PROXY' });
      for (const { id, Class, byIndex, lifetime } of services) {
        const options = { lifetime: lifetimes[lifetime] };
        c.register(id, isClassic ? asClass(Class, options) : asFunction(byIndex, options));
      }
      return c;
    },
    reader: isClassic
      ? (c) => c.resolve
      : ({ cradle }) =>
          (id) =>
            cradle[id],
    scope: (c) => c.createScope(),
    scopeWith: (c, request) => c.createScope().register('request', asValue(request)),
    close: (scope) => scope.dispose(),
  };
};

const inversify = (jitless) => async (services) => {
  const { Container, inject, injectable } = await import('inversify');
  for (const { Class, needs } of services) {
    needs.forEach((need, position) => inject(need)(Class, undefined, position));
    injectable()(Class);
  }
  const bind = (c, list) => {
    for (const { id, Class, lifetime } of list) {
      const binding = c.bind(id).to(Class);
      if (lifetime !== 'fresh') binding.inSingletonScope();
    }
    return c;
  };
  const scoped = services.filter(({ lifetime }) => lifetime === 'scoped');
  return {
    build: (list) =>
      bind(new Container({ jitless }), scoped.length > 0 ? list.filter((service) => !scoped.includes(service)) : list),
    reader: (c) => (id) => c.get(id),
    // Its scope for several reads is a child container with singletons of its own.
    scope: (c) => bind(new Container({ parent: c, jitless }), scoped),
    close: (scope) => scope.unbindAll(),
  };
};

export const libraries = {
  ...slotboxRows('slotbox', { import: CURRENT, require: CURRENT }),
  ...slotboxRows(RELEASE.version, { import: RELEASE.entry, require: RELEASE.entry }),

  async InferDI(_services, load = importFile) {
    const { Container } = await load(INFERDI);
    const kinds = { shared: 'singleton', fresh: 'transient', scoped: 'scoped' };
    return {
      build(services) {
        const c = new Container();
        for (const { id, Class, needs, lifetime } of services) c.registerClass(id, Class, needs, kinds[lifetime]);
        return c;
      },
      reader: (c) => (id) => c.get(id),
      scope: (c) => c.createScope(),
      scopeWith: (c, request) => c.createScope().registerValue('request', request),
      close: (scope) => scope.dispose(),
    };
  },

  'InversifyJS, JIT': inversify(false),
  'InversifyJS, no JIT': inversify(true),
  'Awilix, proxy': awilix(false),
  'Awilix, classic': awilix(true),

  async 'typed-inject'(services) {
    const { createInjector, Scope } = await import('typed-inject');
    const provide = (injector, list) =>
      list.reduce(
        (parent, { id, Class, lifetime }) =>
          parent.provideClass(id, Class, lifetime === 'fresh' ? Scope.Transient : Scope.Singleton),
        injector,
      );
    const scoped = services.filter(({ lifetime }) => lifetime === 'scoped');
    let opened;
    return {
      build: (list) =>
        provide(createInjector(), scoped.length > 0 ? list.filter((service) => !scoped.includes(service)) : list),
      reader: (c) => (id) => c.resolve(id),
      scope: (c) => provide((opened = c.createChildInjector()), scoped),
      close: () => opened.dispose(),
    };
  },

  async tsyringe(services) {
    await import('reflect-metadata');
    const { container, inject, injectable, Lifecycle } = (await import('tsyringe')).default;
    for (const { Class, needs } of services) {
      Reflect.defineMetadata(
        'design:paramtypes',
        needs.map(() => Object),
        Class,
      );
      needs.forEach((need, position) => inject(need)(Class, undefined, position));
      injectable()(Class);
    }
    const lifecycles = { shared: Lifecycle.Singleton, fresh: Lifecycle.Transient, scoped: Lifecycle.ContainerScoped };
    return {
      build(list) {
        const c = container.createChildContainer();
        for (const { id, Class, lifetime } of list)
          c.register(id, { useClass: Class }, { lifecycle: lifecycles[lifetime] });
        return c;
      },
      reader: (c) => (id) => c.resolve(id),
      scope: (c) => c.createChildContainer(),
      close: (scope) => scope.dispose(),
    };
  },

  async Jimple() {
    const { default: Jimple } = await import('jimple');
    return {
      build(services) {
        const c = new Jimple();
        for (const { id, byGet, lifetime } of services) c.set(id, lifetime === 'fresh' ? c.factory(byGet) : byGet);
        return c;
      },
      reader: (c) => (id) => c.get(id),
    };
  },

  /** The least that index access can cost: it only caches, and checks nothing. */
  'Bare Proxy over a Map': () => ({
    build(services) {
      const values = new Map();
      const definitions = new Map();
      const proxy = new Proxy(
        {},
        {
          get(_, id) {
            const cached = values.get(id);
            if (cached !== undefined) return cached;
            const { byIndex, lifetime } = definitions.get(id);
            const value = byIndex(proxy);
            if (lifetime === 'shared') values.set(id, value);
            return value;
          },
        },
      );
      for (const service of services) definitions.set(service.id, service);
      return proxy;
    },
    reader: (c) => (id) => c[id],
  }),

  /** Plain `new` calls, with the services as properties of an object. */
  'Hand-wired'(services) {
    const byId = new Map(services.map((service) => [service.id, service]));
    const make = (id) =>
      `new Class_${id}(${byId.get(id).needs.map((need) => (byId.get(need)?.lifetime === 'fresh' ? make(need) : need))})`;
    const ids = (lifetime) => services.filter((service) => service.lifetime === lifetime).map(({ id }) => id);
    const declare = (lifetime) =>
      ids(lifetime)
        .map((id) => `const ${id} = ${make(id)};`)
        .join('\n');
    const [top] = ids('fresh').slice(-1);
    const wire = vm.runInThisContext(`(${services.map(({ id }) => `Class_${id}`)}) => () => {
      ${declare('shared')}
      const shared = { ${ids('shared')} };
      return {
        read: ${top ? `() => ${make(top)}` : '(id) => shared[id]'},
        open(request) { ${declare('scoped')} const scoped = { ${ids('scoped')} }; return { read: ${top ? `() => ${make(top)}` : '(id) => scoped[id]'} }; },
      };
    }`)(...services.map(({ Class }) => Class));
    return {
      build: wire,
      reader: (c) => c.read,
      scope: (c) => c.open(),
      scopeWith: (c, request) => c.open(request),
      close: () => {},
    };
  },
};
