/** Puts a model's values in the form that their columns need, and refuses whatever would lose data on the way. */
import { ContainerError } from '../core/index.js';
import { nameOf, quote, warnOnce } from '../core/internal.js';
import type { ColumnKind, Layout } from './catalog.js';
import type { ModelClass } from './contracts.js';
import type { Db, Row } from './database.js';
import { isExpression } from './expressions.js';
import { Fingerprint } from './fingerprint.js';
import type { Changes, Settings } from './mapping.js';
import { renamesJsonKeys } from './plugins.js';
import { exact } from './sqlite-comparisons.js';
import { forSqlite } from './sqlite-expressions.js';
import { bindable, findRounded, mayBeRounded, READ_EXACTLY } from './values.js';

/** Whether PostgreSQL must be asked for the types of the columns first. */
export function dependsOnTypes(values: Row): boolean {
  return Object.values(values).some((value) => (typeof value === 'object' && value !== null) || mayBeRounded(value));
}

/** Replaces each of `values` by what is to be bound. */
export function encode(values: Row, layout: Layout, { model, dialect }: Settings): void {
  for (const property of Object.keys(values)) {
    const value = values[property];
    if (typeof value === 'string' || value === null) continue;
    const kind = layout.columnOf(property)?.kind;
    const rounded = kind === 'float' ? undefined : findRounded(value);
    if (rounded !== undefined) {
      const advice = rounded === value ? `${READ_EXACTLY}, or assign a BigInt` : 'Assign the value as text';
      const otherwise = 'To leave the column as it is, set the property to undefined.';
      throw roundedError(model, property, rounded, `${advice}. ${otherwise}`);
    }
    values[property] = dialect === 'sqlite' ? encodeForSqlite(value, kind) : encodeForPostgres(value, kind);
  }
}

function encodeForSqlite(value: unknown, kind: ColumnKind | undefined): unknown {
  if (isExpression(value)) return forSqlite(value);
  return kind === 'verbatim' ? exact(value) : bindable(value, 'sqlite');
}

/** pg reads a JSON array as an array, but writes every array in SQL's syntax, so that `[]` would come back as `{}`. */
function encodeForPostgres(value: unknown, kind: ColumnKind | undefined): unknown {
  if (!Array.isArray(value)) return value;
  if (kind === 'json[]') return value.map((item) => encodeForPostgres(item, 'json'));
  return kind === 'json' ? JSON.stringify(value) : value;
}

export function roundedError(model: ModelClass, property: string, value: number, advice: string): ContainerError {
  return new ContainerError(
    'UNSAFE_INTEGER',
    `${nameOf(model)}.${property} holds ${value}, which may have been rounded, so nothing was written. ${advice}`,
    { id: model },
  );
}

/** A JSON value that has changed is written whole. There is no telling whether its key "apiKey" was "api_key". */
export function warnOfRenamedKeys(db: Db, { known, values }: Changes, { model, name }: Settings): void {
  for (const property of Object.keys(values)) {
    const [before, value] = [known[property], values[property]];
    if (value === null || isExpression(value)) continue;
    if (!(before instanceof Fingerprint && before.hasCamelCaseKey() && renamesJsonKeys(db))) continue;
    warnOnce(
      model,
      'SLOTBOX_JSON_KEYS',
      `Saving ${nameOf(model)}.${property} writes its JSON keys to ${quote(name)} as CamelCasePlugin renamed them. ` +
        'To keep the stored keys, use new CamelCasePlugin({ maintainNestedObjectKeys: true }).',
    );
  }
}
