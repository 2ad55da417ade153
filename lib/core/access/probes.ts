/**
 * Runtimes, printers and test matchers read properties of any object they are given, to learn what it is.
 * Unless an id of that name is defined, a container answers these without throwing and without building.
 */
import type { Handle } from '../resolve/handle.js';
import { isBuilt } from '../resolve/recipes.js';
import { cached } from '../support/cached.js';
import { nameOf } from '../support/names.js';

const PROBED_NAMES =
  /^(toJSON|inspect|asymmetricMatch|\$\$typeof|nodeType|tagName|hasAttribute|_isMockFunction|__esModule|@@.*)$/;
const PROBED_SYMBOLS = /^(Symbol|nodejs|Deno|Jupyter|chai|jest|vitest|immer)\b/;

export function isProbe(handle: Handle, id: string | symbol): boolean {
  const isProbed = typeof id === 'symbol' ? PROBED_SYMBOLS.test(id.description ?? '') : PROBED_NAMES.test(id);
  return (isProbed && !handle.has(id)) || (id !== '__proto__' && id in handle.scope.common.target);
}

export function answerProbe(handle: Handle, id: string | symbol): unknown {
  const { container } = handle;
  switch (id) {
    case 'toJSON':
      return () => Object.fromEntries(states(handle));
    case 'toString':
    case Symbol.toPrimitive:
    case Symbol.for('chai/inspect'):
    case INSPECT:
      return () => print(handle);
    // Matchers compare tags before contents. With a tag of its own, a container equals only itself and is never walked.
    case Symbol.toStringTag:
      return `Container ${serialOf(handle)}`;
    // Jest does not copy, and so read, an object that has this when it prints a difference.
    case 'asymmetricMatch':
      return (other: unknown) => other === container;
    default:
      return Reflect.get(handle.scope.common.target, id, container);
  }
}

export const INSPECT = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

const serials = /* @__PURE__ */ new WeakMap<Handle, string>();

function serialOf(handle: Handle): string {
  return cached(serials, handle, () => Math.random().toString(36).slice(2, 10));
}

function states(handle: Handle): [string, string][] {
  return handle.keys().map((key) => {
    const slot = handle.find(key)!;
    const { kind, lifetime, isValue } = slot.recipe ?? slot.definition!;
    const state = isValue
      ? ['value']
      : kind === 'alias'
        ? [kind]
        : lifetime === 'fresh'
          ? [lifetime]
          : [lifetime, isBuilt(slot, handle.scope) ? 'built' : 'not built'];
    if (handle.isLocked(key)) state.push('locked');
    return [nameOf(key), state.join(', ')];
  });
}

export function print(handle: Handle | undefined): string {
  const lines = handle ? states(handle).map(([name, state]) => `\n  ${name}: ${state}`) : [];
  return `Container {${lines.join('')}${lines.length > 0 ? '\n' : ''}}`;
}
