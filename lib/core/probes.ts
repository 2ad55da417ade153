/**
 * Runtimes, printers and test matchers read properties of any object they are given, to learn what it is.
 * Unless an id of that name is defined, a container answers these without throwing and without building.
 */
import type { Context } from './context.js';
import { nameOf } from './names.js';

const PROBED_NAMES =
  /^(toJSON|inspect|asymmetricMatch|\$\$typeof|nodeType|tagName|hasAttribute|_isMockFunction|__esModule|@@.*)$/;
const PROBED_SYMBOLS = /^(Symbol|nodejs|Deno|Jupyter|chai|jest|vitest|immer)\b/;

export function isProbe(context: Context, id: string | symbol): boolean {
  const isProbed = typeof id === 'symbol' ? PROBED_SYMBOLS.test(id.description ?? '') : PROBED_NAMES.test(id);
  return (isProbed && !context.has(id)) || (id !== '__proto__' && id in context.store.family.target);
}

export function answerProbe(context: Context, id: string | symbol): unknown {
  const { container } = context;
  switch (id) {
    case 'toJSON':
      return () => Object.fromEntries(states(context));
    case 'toString':
    case Symbol.toPrimitive:
    case Symbol.for('chai/inspect'):
    case INSPECT:
      return () => print(context);
    // Matchers compare tags before contents. With a tag of its own, a container equals only itself and is never walked.
    case Symbol.toStringTag:
      return `Container ${(context.serial ||= Math.random()).toString(36).slice(2, 10)}`;
    // Jest does not copy, and so read, an object that has this when it prints a difference.
    case 'asymmetricMatch':
      return (other: unknown) => other === container;
    default:
      return Reflect.get(context.store.family.target, id, container);
  }
}

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

function states(context: Context): [string, string][] {
  return context.keys().map((key) => {
    const entry = context.find(key)!;
    const { kind, lifetime, isValue } = entry.recipe ?? entry.definition!;
    const state = isValue
      ? ['value']
      : kind === 'alias'
        ? [kind]
        : lifetime === 'fresh'
          ? [lifetime]
          : [lifetime, context.isBuilt(entry) ? 'built' : 'not built'];
    if (context.rules(key).some((rules) => rules.locked)) state.push('locked');
    return [nameOf(key), state.join(', ')];
  });
}

export function print(context: Context | undefined): string {
  const lines = context ? states(context).map(([name, state]) => `\n  ${name}: ${state}`) : [];
  return `Container {${lines.join('')}${lines.length > 0 ? '\n' : ''}}`;
}
