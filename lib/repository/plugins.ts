/** Carries a repository's Kysely plugins into a transaction. The schema of `withSchema` is one of them. */
import type { KyselyPlugin } from 'kysely';
import type { Db } from './database.js';

export function pluginsOf(db: Db): readonly KyselyPlugin[] {
  return db.getExecutor().plugins;
}

/** Two of a kind would rename or encode everything twice. */
function isSameKind(one: KyselyPlugin, other: KyselyPlugin): boolean {
  return one === other || (one.constructor === other.constructor && one.constructor !== Object);
}

/** `transaction` with the plugins of `home`, and with those of `offered` that are of another kind. */
export function withPluginsOf(home: Db, transaction: Db, offered = pluginsOf(transaction)): Db {
  const own = pluginsOf(home);
  const wanted = [...own, ...offered.filter((plugin) => !own.some((other) => isSameKind(plugin, other)))];
  const present = pluginsOf(transaction);
  if (wanted.length === present.length && wanted.every((plugin) => present.includes(plugin))) return transaction;
  return wanted.reduce((db, plugin) => db.withPlugin(plugin), transaction.withoutPlugins());
}

/** Whether a CamelCasePlugin also renames the keys inside the JSON values that are read. */
export function renamesJsonKeys(db: Db): boolean {
  const plugins = pluginsOf(db) as readonly { camelCase?: unknown; opt?: { maintainNestedObjectKeys?: boolean } }[];
  return plugins.some(({ camelCase, opt }) => typeof camelCase === 'function' && !opt?.maintainNestedObjectKeys);
}
