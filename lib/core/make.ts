import type { Definition } from './definition.js';
import type { Supplier } from './marker.js';

export type Constructor = new (...args: unknown[]) => unknown;

/** Makes the service from arguments that are at hand. */
export function make({ create, source }: Definition, args: readonly unknown[]): unknown {
  return create ? create(...args) : new (source as Constructor)(...args);
}

/** A supplier that asks other suppliers for its arguments. Writing them out, up to four, saves an array for each call. */
export function withSuppliers(recipe: Definition, suppliers: readonly Supplier[]): Supplier {
  const { create } = recipe;
  const Type = recipe.source as Constructor;
  const [a, b, c, d] = suppliers;
  switch (suppliers.length) {
    case 0:
      return create ? () => create() : () => new Type();
    case 1:
      return create ? () => create(a()) : () => new Type(a());
    case 2:
      return create ? () => create(a(), b()) : () => new Type(a(), b());
    case 3:
      return create ? () => create(a(), b(), c()) : () => new Type(a(), b(), c());
    case 4:
      return create ? () => create(a(), b(), c(), d()) : () => new Type(a(), b(), c(), d());
    default:
      return () =>
        make(
          recipe,
          suppliers.map((supplier) => supplier()),
        );
  }
}
