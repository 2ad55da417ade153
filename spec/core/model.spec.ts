import { expect } from 'chai';
import fc from 'fast-check';
import * as slotbox from 'slotbox';
import { fail, outcome, perform, sequences, worldOf } from './random-operations.js';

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

describe('random operations on a container and its scopes', () => {
  it('do what a simple model does', async () => {
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(sequences(), async (steps) => {
        const world = worldOf(slotbox);
        const models = [new Model({ serial: 0 })];
        for (const step of steps) {
          const { verb, where, key, recipe } = step;
          const [c, model] =
            where < models.length ? [world.containers[where], models[where]] : [world.containers[0], models[0]];
          const isDisposed = model.lineage.some(({ disposed }) => disposed);
          if (isDisposed && verb !== 'get' && verb !== 'dispose') continue;
          if (verb === 'extend' && [undefined, 'alias'].includes(model.definitions.get(key)?.kind)) continue;
          if (verb === 'dispose' && where !== 0 && !model.parent) continue;
          const expected = {
            set: () => model.set(key, recipe),
            get: () => model.get(key),
            newInstance: () => model.get(key, [], true),
            delete: () => model.delete(key),
            lock: () => model.lock(key),
            restrict: () => void model.restricted.add(key),
            extend: () => model.extend(key),
            createScope: () => void models.push(new Model(model.world, model)),
            dispose: () => model.dispose(),
          }[verb]!;
          const wanted = await outcome(expected);
          expect(await perform(c, step, world), `${verb} ${key}`).to.eql(wanted);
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
