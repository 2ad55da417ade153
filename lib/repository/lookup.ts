/** Finds the models that references point to. */
import { ContainerError } from '../core/index.js';
import { didYouMean, isObject, quote } from '../core/internal.js';
import { SoftRepository, type Repository } from './contracts.js';
import { MAX_VALUES, type Row } from './database.js';
import { invalidReference, labelOf, setLoaded, type NamedReference, type References } from './references.js';
import { identityOf, mayBeRounded, READ_EXACTLY } from './values.js';

type Identity = ReturnType<typeof identityOf>;

/** The repository that a reference leads to. */
export interface Target {
  readonly repository: Repository & { readonly key?: string };
  /** Asks the database which stored value each of these matches. A repository of the user's own cannot. */
  storedAs?(column: string, values: readonly unknown[]): Promise<[index: number, stored: unknown][]>;
}

/** For each model, the look-ups whose result does not show by its own key what led to it. */
const inexact = new WeakMap<object, Map<string, { identity: Identity; other: object | null }>>();

/**
 * For each model, the one in `target` that it refers to, or `null`. Models that refer to one row share its instance.
 * `isKept` says that the results will be stored in the models.
 */
export async function lookUp(
  models: readonly object[],
  reference: NamedReference,
  target: Target,
  soft: boolean,
  isKept = false,
): Promise<(object | null)[]> {
  const { repository } = target;
  const key = reference.key ?? repository.key ?? 'id';
  reference.matched = key;
  const wanted = new Map<Identity, unknown>();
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
  const found = new Map<Identity, object>();
  for (let start = 0; start < values.length; start += MAX_VALUES) {
    const criteria = { [key]: values.slice(start, start + MAX_VALUES) };
    const isSoft = soft && repository instanceof SoftRepository;
    for (const other of await (isSoft ? repository.getAllSoft(criteria) : repository.getAll(criteria))) {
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
  const respelt = await findRespelt(wanted, found, key, target);
  return identities.map((identity, index) => {
    if (identity === undefined) return null;
    const exact = found.get(identity);
    if (exact) return exact;
    const other = respelt.get(identity) ?? null;
    const model = models[index];
    if (isKept) inexact.set(model, (inexact.get(model) ?? new Map()).set(reference.name, { identity, other }));
    return other;
  });
}

/** The database may have found a row by another spelling of its key, such as a UUID in upper case. */
async function findRespelt(
  wanted: ReadonlyMap<Identity, unknown>,
  found: ReadonlyMap<Identity, object>,
  key: string,
  target: Target,
): Promise<Map<Identity, object>> {
  const respelt = new Map<Identity, object>();
  const missing = [...wanted.keys()].filter((identity) => !found.has(identity));
  if (missing.length === 0 || found.size === 0 || !target.storedAs) return respelt;
  // A number has one identity, so one that is missing among numbers has no row.
  if ([...missing, ...found.keys()].every((identity) => typeof identity === 'number')) return respelt;

  // Each value may be bound in two spellings.
  const size = MAX_VALUES / 2;
  for (let start = 0; start < missing.length; start += size) {
    const values = missing.slice(start, start + size).map((identity) => wanted.get(identity));
    for (const [index, stored] of await target.storedAs(key, values)) {
      const other = found.get(identityOf(stored));
      if (other) respelt.set(missing[start + index], other);
    }
  }
  return respelt;
}

/** Removes each loaded reference that its attribute no longer points to. A magic one is then fetched on demand. */
export function dropStale(model: Row, references: References): void {
  for (const { name, attribute, key, matched = key } of references.values()) {
    const loaded = Object.hasOwn(model, name) ? model[name] : undefined;
    const value = model[attribute];
    if (loaded === undefined || value === undefined) continue;
    if (value === null) {
      setLoaded(model, name, null);
      continue;
    }
    const identity = identityOf(value);
    const last = inexact.get(model)?.get(name);
    if (last?.identity === identity && last.other === loaded) continue;
    const isAnother = matched !== undefined && isObject(loaded) && identityOf((loaded as Row)[matched]) !== identity;
    if (loaded === null || isAnother) delete model[name];
  }
}
