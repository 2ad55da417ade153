import { ContainerError } from '../core/index.js';
import { didYouMean, isObject, quote } from '../core/internal.js';
import { SoftRepository, type Repository } from './contracts.js';
import { MAX_VALUES, type Row } from './database.js';
import { invalidReference, labelOf, setLoaded, type NamedReference, type References } from './references.js';
import { mayBeRounded, READ_EXACTLY } from './values.js';

/** For each model, the attributes that led to no row. A model that was found shows by its own key what led to it. */
const misses = new WeakMap<object, Map<string, unknown>>();

/** What the two sides of a reference are matched by. Drivers give the same number as 7, 7n or '7', by the column's type. */
function identityOf(value: unknown): string | number {
  if (typeof value === 'number') return value;
  if (typeof value !== 'object') {
    const text = String(value);
    return String(Number(text)) === text ? Number(text) : text;
  }
  if (value instanceof Date) return value.toISOString();
  if (value instanceof ArrayBuffer) return Buffer.from(value).toString('hex');
  return value instanceof Uint8Array ? Buffer.from(value).toString('hex') : String(value);
}

/**
 * For each model, the one in `target` that it refers to, or `null`. Models that refer to the same row share its instance.
 * `isKept` says that the results will be stored in the models.
 */
export async function lookUp(
  models: readonly object[],
  reference: NamedReference,
  target: Repository & { readonly key?: string },
  soft: boolean,
  isKept = false,
): Promise<(object | null)[]> {
  const key = reference.key ?? target.key ?? 'id';
  reference.matched = key;
  const wanted = new Map<unknown, unknown>();
  const identities = models.map((model) => {
    const value = (model as Row)[reference.attribute];
    if (value == null) return undefined;
    if (mayBeRounded(value)) {
      throw new ContainerError(
        'UNSAFE_INTEGER',
        `${labelOf(reference)} reads ${value}, which may have been rounded. ${READ_EXACTLY}.`,
        { id: reference.owner },
      );
    }
    const identity = identityOf(value);
    wanted.set(identity, value);
    return identity;
  });

  const values = [...wanted.values()];
  const found = new Map<unknown, object>();
  for (let start = 0; start < values.length; start += MAX_VALUES) {
    const criteria = { [key]: values.slice(start, start + MAX_VALUES) };
    for (const other of await (soft && target instanceof SoftRepository
      ? target.getAllSoft(criteria)
      : target.getAll(criteria))) {
      const value: unknown = other[key];
      if (value === undefined)
        throw invalidReference(
          reference,
          `matches ${quote(key)}, which the other model lacks. ${didYouMean(key, Object.keys(other))}`.trimEnd(),
        );
      const identity = identityOf(value);
      if (!found.has(identity)) found.set(identity, other);
    }
  }
  return identities.map((identity, index) => {
    const other = found.get(identity);
    if (other === undefined && identity !== undefined && isKept)
      misses.set(models[index], (misses.get(models[index]) ?? new Map()).set(reference.name, identity));
    return other ?? null;
  });
}

/** Removes each loaded reference that the model's attribute no longer points to. A magic one is then fetched on demand again. */
export function dropStale(model: Row, references: References): void {
  for (const { name, attribute, key, matched = key } of references.values()) {
    const loaded = Object.hasOwn(model, name) ? model[name] : undefined;
    const value = model[attribute];
    if (loaded === undefined || value === undefined) continue;
    if (value === null) {
      setLoaded(model, name, null);
    } else if (loaded === null) {
      if (misses.get(model)?.get(name) !== identityOf(value)) delete model[name];
    } else if (
      matched !== undefined &&
      isObject(loaded) &&
      identityOf((loaded as Row)[matched]) !== identityOf(value)
    ) {
      delete model[name];
    }
  }
}
