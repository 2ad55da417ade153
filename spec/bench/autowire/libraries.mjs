// Each autowired way of wiring a graph, beside the same graph with `static inject`.
import { libraries as core, slotboxAdapter } from '../core/libraries.mjs';

const load = async () => ({
  ...(await import('../../../dist/cjs/index.js')),
  ...(await import('../../../dist/cjs/autowire/index.js')),
});

/** The scenarios ask for ids, so a graph that is keyed by class pays for one more lookup. */
function byClass(services, build) {
  const classes = new Map(services.map(({ id, Class }) => [id, Class]));
  return {
    classes,
    build,
    reader:
      ({ get }) =>
      (id) =>
        get(classes.get(id)),
    scope: (c) => c.createScope(),
    close: (scope) => scope.dispose(),
  };
}

export const libraries = {
  'Ids, static inject': core['slotbox, inject'],

  async 'Ids, parameter names'(services) {
    const { Container, autowire, parameterNames } = await load();
    for (const { Class } of services) delete Class.inject;
    return slotboxAdapter(
      Container,
      ({ Class }) => Class,
      (c) => c.get,
      (c) => autowire(c, { parameterNames }),
    );
  },

  async 'Classes, static inject'(services) {
    const { Container } = await load();
    const adapter = byClass(services, (list) => {
      const c = new Container();
      for (const { Class, lifetime } of list)
        c.set(Class, lifetime === 'shared' ? Class : lifetime === 'fresh' ? c.factory(Class) : c.scoped(Class));
      return c;
    });
    for (const { Class, needs } of services) Class.inject = needs.map((need) => adapter.classes.get(need));
    return adapter;
  },

  async 'Classes, emitted types'(services) {
    await import('reflect-metadata');
    const { Container, autowire, Scope } = await load();
    const adapter = byClass(services, () => {
      const c = new Container();
      autowire(c);
      return c;
    });
    for (const { Class, needs, lifetime } of services) {
      delete Class.inject;
      Reflect.defineMetadata(
        'design:paramtypes',
        needs.map((need) => adapter.classes.get(need)),
        Class,
      );
      Scope(lifetime)(Class);
    }
    return adapter;
  },

  tsyringe: core.tsyringe,
  'Awilix, classic': core['Awilix, classic'],
};
