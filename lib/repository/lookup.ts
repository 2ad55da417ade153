import { SoftRepository, type Repository } from './contracts.js';
import { MAX_VALUES, type Row } from './database.js';
import type { NamedReference } from './references.js';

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

/** For each model, the one in `target` that it refers to, or `null`. Models that refer to the same row share its instance. */
export async function lookUp(
  models: readonly object[], reference: NamedReference, target: Repository & { readonly key?: string }, soft: boolean,
): Promise<(object | null)[]> {
  const key = reference.key ?? target.key ?? 'id';
  const wanted = new Map<unknown, unknown>();
  const identities = models.map((model) => {
    const value = (model as Row)[reference.attribute];
    if (value == null) return undefined;
    const identity = identityOf(value);
    wanted.set(identity, value);
    return identity;
  });

  const values = [...wanted.values()];
  const found = new Map<unknown, object>();
  for (let start = 0; start < values.length; start += MAX_VALUES) {
    const criteria = { [key]: values.slice(start, start + MAX_VALUES) };
    for (const other of await (soft && target instanceof SoftRepository ? target.getAllSoft(criteria) : target.getAll(criteria))) {
      const identity = identityOf(other[key]);
      if (!found.has(identity)) found.set(identity, other);
    }
  }
  return identities.map((identity) => found.get(identity) ?? null);
}
