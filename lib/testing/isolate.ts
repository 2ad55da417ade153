/** `isolate`: one real service, built among stand-ins. */
import { ContainerError, type Key } from '../core/index.js';
import {
  assertKey,
  assertKeyList,
  assertOptions,
  assign,
  ASYNC_DISPOSE,
  dispose,
  findHandle,
  handled,
  hasMethods,
  invalidArgument,
  judge,
  Mode,
  ownHandleOf,
  pairsOf,
  Pending,
  protect,
  quote,
  scopeFactsOf,
  toDefinition,
  type Definition,
  type Handle,
} from '../core/internal.js';
import { Cast } from './cast.js';
import { assertKnown, guardedCopyOf, originalOf, withTargets } from './copy.js';
import { mocksOf } from './mocks.js';
import { makerOf } from './stand-in.js';
import type { Isolate, IsolateOptions } from './types.js';

/**
 * Builds one service of a builder or a container. Each dependency that would be built is a stand-in, whose methods
 * `mock` makes on first use. Plain values and the `real` keys stay real.
 *
 * @example
 * const { service, mocks } = isolate(builder, 'checkout', { mock: vi.fn, real: ['pricing'] });
 * mocks.payments.charge.mockResolvedValue('ok');
 */
export const isolate = function isolate(source: unknown, key: Key, options: Partial<IsolateOptions> = {}): object {
  assertOptions(options, ['mock', 'real', 'values'], 'isolate');
  const isBuilder = findHandle(source) === undefined && hasMethods(source, 'build');
  const original = originalOf(isBuilder ? containerFrom(source as Builder) : source, 'isolate');
  const values = valuesOf(options.values ?? {});
  const real = realKeys(original, key, options.real ?? [], values);
  const cast = new Cast(original, real, values, makerOf(options.mock));
  const mocks = mocksOf(cast);

  const { copy, guard } = guardedCopyOf(original, cast);
  const giveBack = isBuilder ? guard.takeOver() : undefined;
  addValues(copy, values);
  // Only a scope can read a scoped service.
  const scope = copy.openScope();

  const disposeAll = async (): Promise<void> => {
    const failures: unknown[] = [];
    const note = (error: unknown): number => failures.push(error);
    await dispose(scope.scope).catch(note);
    await dispose(copy.scope).catch(note);
    giveBack?.();
    // A module may have built something as it was installed.
    if (isBuilder) await dispose(original.scope).catch(note);
    if (failures.length > 0) throw failures[0];
  };
  try {
    return { service: readWhenReady(scope, key), mocks, dispose: disposeAll, [ASYNC_DISPOSE]: disposeAll };
  } catch (error) {
    // The test gets nothing to dispose, and a real connection would keep its process alive.
    handled(disposeAll());
    throw error;
  }
} as Isolate;

interface Builder {
  build(): unknown;
}

function containerFrom(builder: Builder): unknown {
  try {
    return builder.build();
  } catch (error) {
    if (!(error instanceof ContainerError) || error.code !== 'ASYNC_MODULE') throw error;
    const message = 'isolate cannot wait for an async module. Write isolate(await builder.buildAsync(), …).';
    throw new ContainerError(error.code, message, { cause: error });
  }
}

/** A function among them is a mock, not a factory. */
function valuesOf(values: unknown): Map<Key, Definition> {
  const definitions = new Map<Key, Definition>();
  for (const [key, value] of pairsOf(values, 'The values')) {
    assertKey(key);
    definitions.set(key, typeof value === 'function' ? protect(value) : toDefinition(value));
  }
  return definitions;
}

function realKeys(original: Handle, subject: Key, listed: unknown, values: ReadonlyMap<Key, Definition>): Set<Key> {
  assertKnown(original, subject, 'the service to isolate');
  if (!original.find(subject) && original.has(subject)) {
    const message = `${quote(subject)} comes from the fallback. Isolate it in the container that defines it.`;
    throw new ContainerError('NOT_BUILDABLE', message, { id: subject });
  }
  assertKeyList(listed, 'real', "{ real: ['pricing'] }");
  const named = [...listed] as Key[];
  for (const key of named) assertKnown(original, key, 'listed in real');
  const keys = withTargets(original, [subject, ...named]);
  const both = [...keys].find((key) => values.has(key));
  if (both !== undefined)
    throw invalidArgument(`${quote(both)} is to be real, so it cannot be among the values.`, both);
  return keys;
}

/** The copy has those that replace a definition. The rest are new keys, such as what each scope is given. */
function addValues(copy: Handle, values: ReadonlyMap<Key, Definition>): void {
  const root = ownHandleOf(scopeFactsOf(copy.scope).root);
  for (const [key, definition] of values) {
    if (copy.find(key)) judge(copy.scope, key, definition);
    else assign(root, key, definition);
  }
}

/** What a plain read gives, or a promise where that would fail because a real dependency is async. */
function readWhenReady(scope: Handle, key: Key): unknown {
  const service = scope.read(key, Mode.Wait);
  return service instanceof Pending ? handled(service.done.then(() => service.value)) : service;
}
