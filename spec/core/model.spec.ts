import { expect } from 'chai';
import fc from 'fast-check';
import { Container, ref } from 'slotbox';

const KEYS = ['a', 'b', 'c', '__proto__'];
const fail = (code) => {
  throw { code };
};

/** What the container should do, written with no caches, links or shortcuts. */
class Model {
  definitions = new Map();
  instances = new Map();
  locked = new Set();
  restricted = new Set();
  built: number[] = [];
  disposed = false;

  constructor(
    readonly world,
    readonly parent?: Model,
  ) {}

  get lineage(): Model[] {
    return [this, ...(this.parent?.lineage ?? [])];
  }
  owner(key) {
    return this.lineage.find((model) => model.definitions.has(key));
  }
  assertOpen() {
    if (this.lineage.some((model) => model.disposed)) fail('DISPOSED');
  }
  assertUnlocked(key) {
    if (this.lineage.some((model) => model.locked.has(key))) fail('SLOT_LOCKED');
  }
  judge(key, service) {
    if (service.bad && this.lineage.some((model) => model.restricted.has(key))) fail('SATISFY_RESTRICTION');
  }
  keys() {
    return [...new Set(this.lineage.reverse().flatMap((model) => [...model.definitions.keys()]))];
  }

  set(key, recipe) {
    this.assertUnlocked(key);
    if (recipe.kind === 'value') this.judge(key, recipe);
    this.definitions.set(key, { ...recipe, extensions: 0 });
  }

  delete(key) {
    if (this.owner(key)) this.assertUnlocked(key);
    return this.definitions.delete(key);
  }

  lock(key) {
    if (!this.owner(key)) fail('SERVICE_NOT_FOUND');
    this.locked.add(key);
  }

  extend(key) {
    this.assertUnlocked(key);
    const definition = this.definitions.get(key);
    if (this.instances.has(definition))
      this.instances.set(definition, this.wrap(key, this.instances.get(definition), 1));
    definition.extensions++;
  }

  wrap(key, service, times) {
    for (let i = 0; i < times; i++) service = { inner: service };
    this.judge(key, service);
    return service;
  }

  get(key, stack: any[] = [], isAnew = false) {
    this.assertOpen();
    const owner = this.owner(key) ?? fail('SERVICE_NOT_FOUND');
    const definition = owner.definitions.get(key);
    const { kind, needs, bad, throws, extensions } = definition;
    if (kind === 'value' && isAnew) fail('NOT_BUILDABLE');
    if (kind === 'scoped' && !this.parent) fail('SCOPE_REQUIRED');
    const home = kind === 'value' || kind === 'share' ? owner : this;
    const isKept = !isAnew && kind !== 'factory' && kind !== 'alias';
    if (isKept && home.instances.has(definition)) return home.instances.get(definition);
    if (stack.some(([above, where]) => above === definition && where === home)) fail('CIRCULAR_DEPENDENCY');

    const below = [...stack, [definition, home]];
    if (kind === 'alias') return home.wrap(key, home.get(definition.target, below, isAnew), 0);
    const args = kind === 'value' ? [] : needs.map((need) => home.get(need, below));
    if (kind !== 'value' && throws) fail('FACTORY');
    const made = kind === 'value' ? { bad } : { bad, args, serial: ++this.world.serial };
    if (isKept && 'serial' in made) home.built.push(made.serial!);
    const service = kind === 'value' && extensions === 0 ? made : home.wrap(key, made, extensions);
    if (isKept) home.instances.set(definition, service);
    return service;
  }

  dispose() {
    const order = this.disposed ? [] : this.built.reverse();
    this.disposed = true;
    return order;
  }
}

function assigned(c, { kind, style, needs, target, bad, throws }, world) {
  if (kind === 'value') return { bad };
  if (kind === 'alias') return ref(target);
  const make = (...args) => {
    if (throws) fail('FACTORY');
    const serial = ++world.serial;
    return Object.defineProperty({ bad, args, serial }, 'dispose', { value: () => world.disposed.push(serial) });
  };
  if (style === 'listed') return c[kind](make, needs);
  return c[kind](
    style === 'class'
      ? class {
          static inject = needs;
          constructor(...args) {
            return make(...args);
          }
        }
      : (given) => make(...needs.map((need) => given[need])),
  );
}

const key = fc.constantFrom(...KEYS);
const rarely = fc.nat(7).map((n) => n === 7);
const recipe = fc.record({
  kind: fc.constantFrom('value', 'share', 'factory', 'factory', 'scoped', 'alias'),
  style: fc.constantFrom('class', 'listed', 'function'),
  needs: fc.array(key, { maxLength: 2 }),
  target: key,
  bad: rarely,
  throws: rarely,
});
const verbs = {
  set: 8,
  get: 16,
  newInstance: 2,
  delete: 1,
  lock: 1,
  restrict: 1,
  extend: 2,
  createScope: 2,
  dispose: 1,
};
const step = fc.record({
  verb: fc.oneof(...Object.entries(verbs).map(([verb, weight]) => ({ arbitrary: fc.constant(verb), weight }))),
  where: fc.nat(5),
  key,
  recipe,
});

async function outcome(act) {
  try {
    return { result: await act() };
  } catch (error: any) {
    return { code: error.code ?? error };
  }
}

describe('random operations on a container and its scopes', () => {
  it('do what a simple model does', async () => {
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 80 }), async (steps) => {
        const world = { serial: 0, disposed: [] };
        const pairs: [any, Model][] = [[new Container(), new Model({ serial: 0 })]];
        for (const { verb, where, key, recipe } of steps) {
          const [c, model] = pairs[where] ?? pairs[0];
          const isDisposed = model.lineage.some(({ disposed }) => disposed);
          if (isDisposed && verb !== 'get' && verb !== 'dispose') continue;
          if (verb === 'extend' && [undefined, 'alias'].includes(model.definitions.get(key)?.kind)) continue;
          if (verb === 'dispose' && where !== 0 && !model.parent) continue;
          const [real, expected] = {
            set: [
              () => {
                c[key] = assigned(c, recipe, world);
              },
              () => model.set(key, recipe),
            ],
            get: [() => c[key], () => model.get(key)],
            newInstance: [() => c.newInstance(key), () => model.get(key, [], true)],
            delete: [() => c.delete(key), () => model.delete(key)],
            lock: [
              () => {
                c.slot(key).lock();
              },
              () => model.lock(key),
            ],
            restrict: [
              () => {
                c.slot(key).mustSatisfy(({ bad }) => !bad);
              },
              () => {
                model.restricted.add(key);
              },
            ],
            extend: [
              () => {
                c.extend(key, (inner) => ({ inner }));
              },
              () => model.extend(key),
            ],
            createScope: [
              () => {
                pairs.push([c.createScope(), new Model(model.world, model)]);
              },
              () => {},
            ],
            dispose: [
              async () => {
                await c.dispose();
                return world.disposed.splice(0);
              },
              () => model.dispose(),
            ],
          }[verb]!;
          const wanted = await outcome(expected);
          expect(await outcome(real), `${verb} ${key}`).to.eql(wanted);
          expect(c.keys()).to.eql(model.keys());
          seen.add(wanted.code);
        }
      }),
      { seed: 1, numRuns: Number(process.env.RUNS ?? 400) },
    );
    expect([...seen]).to.include.members([
      'DISPOSED',
      'SLOT_LOCKED',
      'SATISFY_RESTRICTION',
      'SCOPE_REQUIRED',
      'CIRCULAR_DEPENDENCY',
      'FACTORY',
    ]);
  });
});
