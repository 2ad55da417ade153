// Random sequences of operations on a container and its scopes.
import fc from 'fast-check';

const KEYS = ['a', 'b', 'c', '__proto__'];

export const fail = (code) => {
  throw { code };
};

async function inTurn(keys, read) {
  const services: unknown[] = [];
  for (const key of keys) services.push(await read(key));
  return services;
}

function assigned(c, { kind, style, needs, target, bad, throws }, world) {
  if (kind === 'value') return { bad };
  if (kind === 'alias') return world.ref(target);
  const make = (...args) => {
    if (throws) fail('FACTORY');
    const serial = ++world.serial;
    return Object.defineProperty({ bad, args, serial }, 'dispose', { value: () => world.disposed.push(serial) });
  };
  if (style === 'async') return c[kind](async (given) => make(...(await inTurn(needs, given.getAsync))));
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
const recipe = (styles) =>
  fc.record({
    kind: fc.constantFrom('value', 'share', 'factory', 'factory', 'scoped', 'alias'),
    style: fc.constantFrom(...styles),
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
const step = (styles) =>
  fc.record({
    verb: fc.oneof(...Object.entries(verbs).map(([verb, weight]) => ({ arbitrary: fc.constant(verb), weight }))),
    where: fc.nat(5),
    key,
    recipe: recipe(styles),
  });

export const sequences = (...more: string[]) =>
  fc.array(step(['class', 'listed', 'function', ...more]), { minLength: 20, maxLength: 80 });

export async function outcome(act) {
  try {
    return { result: await act() };
  } catch (error: any) {
    return { code: error.code ?? error };
  }
}

/** Does one step on a real container. `world` has the library's `ref`, and counts what is built and disposed. */
export function perform(c, { verb, key, recipe }, world) {
  const actions = {
    set: () => void (c[key] = assigned(c, recipe, world)),
    get: () => c[key],
    newInstance: () => c.newInstance(key),
    delete: () => c.delete(key),
    lock: () => void c.slot(key).lock(),
    restrict: () => void c.slot(key).mustSatisfy(({ bad }) => !bad),
    extend: () => void c.extend(key, (inner) => ({ inner })),
    createScope: () => void world.containers.push(c.createScope()),
    dispose: () => c.dispose().then(() => world.disposed.splice(0)),
  };
  return outcome(actions[verb]);
}

export function worldOf({ Container, ref }, options?) {
  return { ref, serial: 0, disposed: [], containers: [new Container(undefined, options)] };
}
