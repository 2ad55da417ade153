/** Calls the constructor or the function of a definition that lists its dependencies. */
import type { Definition } from '../model/definition.js';

type Constructor = new (...args: unknown[]) => unknown;

/** Makes the service from arguments that are at hand. */
export function make({ create, source }: Definition, args: readonly unknown[]): unknown {
  return create ? create(...args) : new (source as Constructor)(...args);
}

/**
 * A function that makes the service, asking one source for each argument.
 * Writing the calls out saves an array and a spread for each service, which is a third of a request's time.
 */
export function maker<In>(
  definition: Definition,
  sources: readonly ((input: In) => unknown)[],
): (input: In) => unknown {
  const { create } = definition;
  const Type = definition.source as Constructor;
  const [a, b, c, d, e, f] = sources;
  switch (sources.length) {
    case 0:
      return create ? () => create() : () => new Type();
    case 1:
      return create ? (x) => create(a(x)) : (x) => new Type(a(x));
    case 2:
      return create ? (x) => create(a(x), b(x)) : (x) => new Type(a(x), b(x));
    case 3:
      return create ? (x) => create(a(x), b(x), c(x)) : (x) => new Type(a(x), b(x), c(x));
    case 4:
      return create ? (x) => create(a(x), b(x), c(x), d(x)) : (x) => new Type(a(x), b(x), c(x), d(x));
  }
  if (!create && sources.length === 5) return (x) => new Type(a(x), b(x), c(x), d(x), e(x));
  if (!create && sources.length === 6) return (x) => new Type(a(x), b(x), c(x), d(x), e(x), f(x));
  return (x) =>
    make(
      definition,
      sources.map((source) => source(x)),
    );
}
