import { moduleId } from '../builders/module.js';
import { ContainerError } from '../core/index.js';
import { assertOptions, describeValue, invalidArgument, isObject, quote } from '../core/internal.js';
import { ModuleRecord, type ConfigureCallback } from './record.js';
import { assertCallback, assertModuleSource, hasMethods } from './shape.js';
import type { AddOptions, ListedModule, ModuleFilter } from './types.js';

/** The modules of an application, each once. */
export class Roster {
  #byId = new Map<string, ModuleRecord>();
  /** Every module that was ever listed, so that an unnamed one keeps its number through the filters. */
  readonly #bySource = new Map<object, ModuleRecord>();
  /** Those that filters took out. */
  readonly #removed = new Map<string, ModuleRecord>();

  get listed(): ModuleRecord[] {
    return [...this.#byId.values()];
  }

  get all(): ModuleRecord[] {
    return [...this.listed, ...[...this.#removed.values()].filter(({ id }) => !this.#byId.has(id))];
  }

  find(id: string): ModuleRecord | undefined {
    return this.#byId.get(id) ?? this.#removed.get(id);
  }

  /** A module that is added again keeps its place, gains the callback, and stays optional only if it always was. */
  add(source: unknown, options: unknown = {}): void {
    if (typeof options === 'function') options = { configure: options };
    assertOptions(options, ['configure', 'optional'], 'add');
    const { configure, optional } = checked(options as AddOptions);
    const record = this.#enlist(source, this.#byId);
    record.optional &&= optional ?? false;
    if (configure) record.configure = [...record.configure, configure as ConfigureCallback];
  }

  async apply(filter: ModuleFilter): Promise<void> {
    const result: unknown = await filter(this.listed.map(({ id, source, optional }) => Object.freeze({ id, module: source, optional }) as ListedModule));
    if (!Array.isArray(result)) throw invalidArgument(`A filter must return an array of modules, not ${describeValue(result)}.`);
    const kept = new Map<string, ModuleRecord>();
    for (const item of result) {
      const isListing = isObject(item) && 'module' in item && !hasMethods(item);
      const { module, configure, optional } = checked((isListing ? item : { module: item }) as AddOptions & { module: object });
      const wasListed = this.#bySource.has(module);
      const record = this.#enlist(module, kept);
      record.optional = optional ?? (wasListed && record.optional);
      record.status = 'added';
      record.reason = undefined;
      if (configure) record.configure = [...record.configure, configure as ConfigureCallback];
    }
    for (const record of this.#byId.values()) {
      if (kept.has(record.id)) continue;
      record.skip('A filter removed it.');
      this.#removed.set(record.id, record);
    }
    this.#byId = kept;
  }

  /** Puts `records` first, in their order. */
  arrange(records: readonly ModuleRecord[]): void {
    this.#byId = new Map([...records, ...this.listed].map((record) => [record.id, record]));
  }

  #enlist(source: unknown, list: Map<string, ModuleRecord>): ModuleRecord {
    assertModuleSource(source);
    const { id } = source as { id?: unknown };
    if (id !== undefined && (typeof id !== 'string' || id === '')) {
      throw invalidArgument(`The id of a module must be a name such as 'mail', not ${id === '' ? 'an empty string' : describeValue(id)}.`);
    }
    const record = this.#bySource.get(source) ?? new ModuleRecord(moduleId(source, this.#bySource.size), source);
    if ((list.get(record.id) ?? record) !== record) {
      throw new ContainerError('DUPLICATE_MODULE', `Two different modules have the id ${quote(record.id)}. Give one of them another id, or replace the first in a filter.`);
    }
    this.#bySource.set(source, record);
    list.set(record.id, record);
    return record;
  }
}

function checked<T extends AddOptions>(options: T): T {
  const { configure, optional } = options;
  if (configure !== undefined) assertCallback(configure, 'configure');
  if (optional !== undefined && typeof optional !== 'boolean') throw invalidArgument(`optional must be true or false, not ${describeValue(optional)}.`);
  return options;
}
