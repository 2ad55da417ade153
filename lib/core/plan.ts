/**
 * The tuned path for fresh services. Once one has been built, and everything below it is either built and
 * shared or fresh and linked too, there is no cycle to find and nothing to check. Its plan then calls the
 * constructors directly: no lookup by name, no Build, and no array of arguments. Any change to the
 * container drops every plan.
 */
import type { Definition } from './definition.js';
import type { Entry } from './entry.js';
import type { AnyFunction } from './functions.js';
import { Marker, type Dependency, type Supplier } from './marker.js';
import type { Store } from './store.js';

type Constructor = new (...args: unknown[]) => unknown;

export function link(entry: Entry, { dependencies, create, source }: Definition): void {
  const { store, rules, extensions } = entry;
  const decorator = store.decorator();
  if (!store.allowsShortcuts() || (decorator && !decorator.link) || entry.recipe === undefined || rules.restrictions.length + extensions.length > 0) return;
  const suppliers: Supplier[] = [];
  for (const dependency of dependencies!) {
    const supplier = supplierOf(dependency, store);
    if (supplier === undefined) return;
    suppliers.push(supplier);
  }
  const plan = create ? calling(create, suppliers) : constructing(source as Constructor, suppliers);
  entry.plan = decorator ? decorator.link!(entry, plan) : plan;
  (store.planned ??= []).push(entry);
}

function supplierOf(dependency: Dependency, store: Store): Supplier | undefined {
  if (dependency instanceof Marker) return dependency.link?.(store.context, (target) => supplierOf(target, store));
  const entry = store.find(dependency);
  if (!entry?.warm) return entry?.plan;
  const { value } = entry;
  return () => value;
}

function constructing(Type: Constructor, suppliers: Supplier[]): Supplier {
  const [a, b, c, d] = suppliers;
  switch (suppliers.length) {
    case 0: return () => new Type();
    case 1: return () => new Type(a());
    case 2: return () => new Type(a(), b());
    case 3: return () => new Type(a(), b(), c());
    case 4: return () => new Type(a(), b(), c(), d());
    default: return () => new Type(...suppliers.map((supplier) => supplier()));
  }
}

function calling(create: AnyFunction, suppliers: Supplier[]): Supplier {
  const [a, b, c, d] = suppliers;
  switch (suppliers.length) {
    case 0: return () => create();
    case 1: return () => create(a());
    case 2: return () => create(a(), b());
    case 3: return () => create(a(), b(), c());
    case 4: return () => create(a(), b(), c(), d());
    default: return () => create(...suppliers.map((supplier) => supplier()));
  }
}
