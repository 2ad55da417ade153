import { expect } from 'chai';
import fc from 'fast-check';
import { tagged } from 'slotbox';
import { describe as describeSlots } from 'slotbox/inspect';
import { fail, hostOf } from './support.js';

const IDS = ['p', 'q', 'r', 's'];
/** Plugins compete for these, and the host has the first. */
const KEYS = ['taken', 'a', 'b', 'c', 'd', 'e', 'f'];

const id = fc.constantFrom(...IDS);
const seldom = (some, usual) => fc.oneof({ weight: 1, arbitrary: some }, { weight: 4, arbitrary: fc.constant(usual) });
const plans = fc.record({
  exports: fc.subarray(KEYS, { maxLength: 2 }),
  requires: fc.subarray(IDS, { maxLength: 1 }),
  isAsync: fc.boolean(),
  failsIn: seldom(fc.constantFrom('services', 'extensions', 'preBoot', 'run'), undefined),
  /** It works by itself, but makes those that require it fail. */
  isPoison: seldom(fc.constant(true), false),
});
const steps = fc.record({
  call: fc.constantFrom('load', 'load', 'load', 'reload', 'reload', 'reload the same', 'unload'),
  id,
  plan: plans,
});

/** What the plugins of one application have built and started. */
class World {
  readonly built: { owner: object; disposals: number }[] = [];
  readonly running = new Set<object>();

  moduleOf(id, version, { exports, requires, isAsync, failsIn, isPoison }, imports: () => string[]) {
    const make = (owner, facts) => {
      const service = { owner, disposals: 0, facts, isPoison, dispose: () => service.disposals++ };
      this.built.push(service);
      return service;
    };
    return {
      id,
      requires,
      exports,
      async install(c) {
        const owner = {};
        const used = await Promise.all(imports().map((key) => c.getAsync(key)));
        c.owner = owner;
        c.private = () => make(owner, [id, version, used.map(({ facts }) => facts)]);
        for (const key of exports) {
          c[key] = isAsync
            ? async (c) => make(owner, [key, c.private.facts])
            : (c) => make(owner, [key, c.private.facts]);
          c.slot(key).tag('t');
        }
        if (c.private && used.some((service) => service.isPoison)) fail();
      },
      run: (c) => expect(this.running.has(c.owner), 'runs twice').to.equal(false) && this.running.add(c.owner),
      stop: (c) => this.running.delete(c.owner),
      ...(failsIn && { [failsIn]: fail }),
    };
  }
}

/** The plugins that a call leaves, by the documented rules. Gives `undefined` if the call must be refused. */
function predict(before: Map<string, any>, { call, id, plan }, version) {
  if (before.has(id) === (call === 'load')) return undefined;
  const after = new Map(before);
  if (call === 'unload') after.delete(id);
  else if (call !== 'reload the same') after.set(id, { ...plan, version });
  const standing = new Set<string>();
  for (let round = 0; round < IDS.length; round++) {
    for (const [id, { requires }] of after) if (requires.every((other) => standing.has(other))) standing.add(id);
  }
  if (call === 'unload') return new Map([...after].filter(([id]) => standing.has(id)));
  const all = [...after.values()];
  const keys = ['taken', ...all.flatMap(({ exports }) => exports)];
  const isPoisonous = (id) => after.get(id).isPoison && after.get(id).exports.length > 0;
  const isSound = (plan) => plan.failsIn === undefined && !plan.requires.some(isPoisonous);
  return standing.size === after.size && new Set(keys).size === keys.length && all.every(isSound) ? after : undefined;
}

async function looksOf({ app, c }) {
  const services = await c.getAsync(tagged('t'));
  const byKey = (a, b) => (a.key ?? a.id).localeCompare(b.key ?? b.id);
  return {
    slots: describeSlots(c).sort(byKey),
    services: services.map(({ facts }) => JSON.stringify(facts)).sort(),
    report: app
      .report()
      .map((module) => ({ ...module, time: 0 }))
      .sort(byKey),
  };
}

/** A new host that has only ever loaded `plugins`. */
async function hostWith(plugins: Map<string, any>) {
  const host = await hostOf({ taken: 0 });
  const waiting = new Map(plugins);
  for (const [id, plan] of waiting) {
    waiting.delete(id);
    if (plan.requires.some((other) => waiting.has(other))) waiting.set(id, plan);
    else await host.app.load(new World().moduleOf(id, plan.version, plan, () => importsOf(plan, plugins)));
  }
  return host;
}

const importsOf = ({ requires }, plugins) => requires.flatMap((id) => plugins.get(id)?.exports ?? []);

describe('random loads, failing loads, reloads and unloads', () => {
  it('leave a host equal to one that only loaded the survivors, with all else disposed once', async () => {
    const outcomes = new Set<string>();
    const property = fc.asyncProperty(fc.array(steps, { minLength: 8, maxLength: 20 }), async (steps) => {
      const host = await hostOf({ taken: 0 });
      const { app, c, errors } = host;
      const world = new World();
      let plugins = new Map<string, any>();
      let proposed = plugins;
      for (const [version, step] of steps.entries()) {
        const { call, id, plan } = step;
        const expected = predict(plugins, step, version);
        proposed = call === 'reload' ? new Map(plugins).set(id, plan) : plugins;
        const module = world.moduleOf(id, version, plan, () => importsOf(plan, proposed));
        const calls = {
          load: () => app.load(module),
          reload: () => app.reload(id, module),
          'reload the same': () => app.reload(id),
          unload: () => app.unload(id),
        };
        const error = await calls[call]().then(
          () => undefined,
          (error) => error,
        );
        expect(error === undefined, error?.message).to.equal(expected !== undefined);
        outcomes.add(
          `${call} ${error === undefined ? 'works' : error.module === id ? 'fails' : error.module ? 'breaks another' : 'is wrong'}`,
        );
        plugins = expected ?? plugins;

        expect(await looksOf(host)).to.deep.equal(await looksOf(await hostWith(plugins)));
        expect(c.keys()).to.deep.equal(['taken', ...[...plugins.values()].flatMap(({ exports }) => exports)]);
        expect(world.running.size).to.equal(plugins.size);
        for (const { owner, disposals } of world.built) expect(disposals).to.equal(world.running.has(owner) ? 0 : 1);
      }
      await app.stop();
      expect([world.built.filter(({ disposals }) => disposals !== 1), world.running.size, errors]).to.deep.equal([
        [],
        0,
        [],
      ]);
    });

    await fc.assert(property, { seed: 14, numRuns: Number(process.env.RUNS ?? 200) });
    expect([...outcomes]).to.include.members(['load fails', 'reload works', 'reload fails', 'reload breaks another']);
  });
});
