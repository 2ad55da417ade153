/**
 * The tuned path for fresh services. Once one has been built, and everything below it is either built and
 * shared or fresh and linked too, there is no cycle to find and nothing to check. Its plan then calls the
 * constructors directly: no lookup by name, no Build, and no array of arguments. Any change to the
 * container drops every plan.
 */
import type { Definition } from './definition.js';
import type { Entry } from './entry.js';
import { make, withSuppliers } from './make.js';
import { Marker, type Dependency, type Supplier } from './marker.js';
import type { Key } from './names.js';
import type { Store } from './store.js';

export function link(entry: Entry, recipe: Definition): void {
  const { store } = entry;
  const decorator = store.decorator();
  if (!store.allowsShortcuts() || (decorator && !decorator.link) || entry.recipe !== recipe || !entry.isPlain) return;
  const dependencies = recipe.dependencies!;
  const suppliers: Supplier[] = [];
  for (const dependency of dependencies) {
    const supplier = supplierOf(dependency, store);
    if (supplier === undefined) return;
    suppliers.push(supplier);
  }
  let plan = recipe.kind === 'alias' ? suppliers[0] : withSuppliers(recipe, suppliers);
  if (suppliers.length > 4 && dependencies.every((dependency) => store.find(dependency as Key)?.warm)) {
    const values = suppliers.map((supplier) => supplier());
    plan = () => make(recipe, values);
  }
  entry.plan = decorator ? decorator.link!(entry, plan) : plan;
  (store.planned ??= []).push(entry);
}

/** The root's entries for what `entry` needs, so that each of many scopes need not look them up. */
export function linksOf(entry: Entry, needs: readonly Dependency[]): (Entry | undefined)[] {
  if (entry.links === undefined) {
    entry.links = needs.map((need) => entry.store.find(need as Key));
    (entry.store.planned ??= []).push(entry);
  }
  return entry.links;
}

function supplierOf(dependency: Dependency, store: Store): Supplier | undefined {
  if (dependency instanceof Marker) return dependency.link?.(store.context, (target) => supplierOf(target, store));
  const entry = store.find(dependency);
  if (!entry?.warm) return entry?.plan;
  const { value } = entry;
  return () => value;
}
