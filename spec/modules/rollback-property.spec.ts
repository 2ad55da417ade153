import { expect } from 'chai';
import fc from 'fast-check';
import { ref, tagged } from 'slotbox';
import { extendByType, typeId } from 'slotbox/modules';
import { fail, OPTIONAL, quiet } from './support.js';

const KEYS = ['a', 'b', 'c', 'd'];

class Box {
  constructor(
    readonly label,
    readonly inner?,
  ) {}
}
class Crate extends Box {}

const wrap = (label) => (inner) => new Box(label, inner);

/** What a module can do to a container. `label` tells whose doing a value is. */
const ACTS = {
  value: (c, key, _other, label) => c.set(key, [label]),
  instance: (c, key, _other, label) => c.set(key, new Crate(label)),
  shared: (c, key, _other, label) => c.set(key, () => new Crate(label)),
  dependent: (c, key, other, label) => c.set(key, (c) => new Box(label, c.get(other))),
  fresh: (c, key, other, label) =>
    c.set(
      key,
      c.factory((inner) => new Crate(label, inner), [other]),
    ),
  async: (c, key, _other, label) => c.set(key, async () => new Box(label)),
  alias: (c, key, other) => c.set(key, ref(other)),
  delete: (c, key) => c.delete(key),
  wrap: (c, key, _other, label) => c.extend(key, wrap(label)),
  push: (c, key, _other, label) =>
    c.extend(key, (value) => (Array.isArray(value) ? void value.push(label) : new Box(label, value))),
  byType: (c, _key, _other, label) => extendByType(c, Crate, (inner) => new Crate(label, inner)),
  lock: (c, key) => c.slot(key).lock(),
  restrict: (c, key) => c.slot(key).mustBeTypeOf('object'),
  tag: (c, key) => c.slot(key).tag('t'),
  read: (c, key) => c.getAsync(key),
};

const key = fc.constantFrom(...KEYS);
const plans = fc.record({
  acts: fc.array(fc.tuple(fc.constantFrom(...Object.keys(ACTS), 'read', 'read', 'shared'), key, key), {
    maxLength: 7,
    size: 'max',
  }),
  extended: fc.subarray([...KEYS, typeId(Crate)], { maxLength: 1 }),
  locks: fc.subarray(KEYS, { maxLength: 1 }),
  /** Whether a refusal by a lock makes the module fail. */
  isStrict: fc.boolean(),
  optional: fc.boolean(),
});

/** The ways to fail, each of which changes a sound module. The last two fail once every module has defined its services. */
const FAULTS = {
  'while defining': (module) => ({ ...module, services: fail }),
  'by spoiling a restricted value': (module) => ({
    ...module,
    extensions: () => module.extensions().set('port', () => 'text'),
  }),
  'by extending a built service': (module) => ({ ...module, extensions: () => module.extensions().set('built', fail) }),
};

const core = {
  id: 'core',
  install: (c) => [c.set('port', 80).slot('port').mustBeTypeOf('number'), c.set('built', () => ({})).built],
};

function moduleOf(id, { acts, extended, locks, isStrict }, logs) {
  return {
    id,
    async install(c) {
      // Only the last turn counts.
      const log: string[] = (logs[id] = []);
      for (const [position, [act, key, other]] of [...acts, ...locks.map((key) => ['lock', key])].entries()) {
        const outcome = await (async () => ACTS[act](c, key, other, `${id}.${position}`))().then(
          () => 'done',
          (error) => error.code,
        );
        log.push(`${act} ${key}: ${outcome}`);
        if (isStrict && outcome === 'SLOT_LOCKED') throw new Error(`${key} is locked`);
      }
    },
    extensions: () => new Map<any, any>(extended.map((key) => [key, wrap(id)])),
  };
}

function shapeOf(value) {
  if (value instanceof Promise) return 'a promise';
  if (value instanceof Box) return { [`${value.constructor.name} ${value.label}`]: shapeOf(value.inner) };
  return Array.isArray(value) ? value.map(shapeOf) : value;
}

async function outcomeOf(before, failing, after) {
  const logs = {};
  const { app, errors } = quiet();
  app.add(core);
  before.forEach((plan, i) => app.add(moduleOf(`before${i}`, plan, logs), { optional: plan.optional }));
  if (failing) app.add(failing, OPTIONAL);
  after.forEach((plan, i) => app.add(moduleOf(`after${i}`, plan, logs), { optional: plan.optional }));
  const c = await app.boot().catch((error) => error);
  if (c instanceof Error) return c.message;
  const services = [];
  for (const wanted of [...KEYS, tagged('t')]) services.push(await c.getAsync(wanted).catch((error) => error.code));
  const others = app
    .report()
    .filter(({ id }) => id !== 'failing')
    .map((module) => ({ ...module, time: 0, error: module.error?.message }));
  expect(errors.some(({ module }) => module === 'failing')).to.equal(failing !== undefined);
  const warned = errors
    .map(({ module }) => module)
    .filter((id) => id !== 'failing')
    .sort();
  return {
    logs,
    warned,
    keys: c.keys(),
    services: services.map(shapeOf),
    same: services.map((service) => services.indexOf(service)),
    others,
  };
}

describe('booting with an optional module that fails', () => {
  for (const [how, spoil] of Object.entries(FAULTS)) {
    it(`${how} equals booting without it`, async () => {
      const modules = fc.array(plans, { maxLength: 2 });

      await fc.assert(
        fc.asyncProperty(modules, plans, modules, async (before, failing, after) => {
          expect(await outcomeOf(before, spoil(moduleOf('failing', failing, {})), after)).to.deep.equal(
            await outcomeOf(before, undefined, after),
          );
        }),
        { seed: 5, numRuns: Number(process.env.RUNS ?? 500) },
      );
    });
  }
});
