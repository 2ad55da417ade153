/** The added modules of an application, each once, and the filters' work on them. */
import { hasOwnId, moduleId } from '../builders/module.js';
import { ContainerError } from '../core/index.js';
import { assertOptions, describeValue, invalidArgument, isObject, quote } from '../core/internal.js';
import { ModuleRecord, type ConfigureCallback } from './record.js';
import { assertCallback, assertId, assertModuleSource, hasMethods } from './shape.js';
import type { AddOptions, ListedModule, ModuleFilter } from './types.js';

type Choice = AddOptions & { module: object };

export class Roster {
  #byId = new Map<string, ModuleRecord>();
  /** Every module that was ever listed, so that an unnamed one keeps its number through the filters. */
  readonly #bySource = new Map<object, ModuleRecord>();
  /** Those that filters took out. */
  readonly #removed = new Map<string, ModuleRecord>();
  /** Classes by the ids that their instances turned out to have. */
  readonly #renamed = new Map<string, ModuleRecord>();
  #hasRenumbered = false;
  /** What each filter was given, and gave. */
  readonly #filtered: { filter: ModuleFilter; given: readonly ListedModule[]; choices: readonly Choice[] }[] = [];

  get listed(): ModuleRecord[] {
    return [...this.#byId.values()];
  }

  get all(): ModuleRecord[] {
    return [...this.listed, ...[...this.#removed.values()].filter(({ id }) => !this.findListed(id))];
  }

  find(id: string): ModuleRecord | undefined {
    return this.findListed(id) ?? this.#removed.get(id);
  }

  findListed(id: string): ModuleRecord | undefined {
    return this.#byId.get(id) ?? this.#renamed.get(id);
  }

  /** The modules that were renumbered because `id` was guessed for another too. */
  namesakesOf(id: string): ModuleRecord[] {
    const first = this.#byId.get(id);
    if (first === undefined || hasOwnId(first.source) || !this.#hasRenumbered) return [];
    return this.listed.filter((record) => record.id.startsWith(`${id}#`));
  }

  rename(record: ModuleRecord, id: string): void {
    const rival = this.findListed(id);
    if (rival && (hasOwnId(rival.source) || this.#renamed.has(id))) throw duplicate(id);
    if (rival) this.#renumber(rival, this.#byId);
    this.#renamed.set((record.id = id), record);
  }

  /** Asks the filters again, to see if one would have treated the module differently under `id`. */
  async wouldFilterOtherwise({ source }: ModuleRecord, id: string): Promise<boolean> {
    for (const { filter, given, choices } of this.#filtered) {
      const listed = given.find(({ module }) => module === source);
      if (listed === undefined) continue;
      const fateIn = (list: readonly Choice[]): string =>
        list
          .filter(({ module }) => module === source)
          .map(({ optional = listed.optional, configure }) => `${optional} ${configure !== undefined}`)
          .join();
      if (
        fateIn(
          await ask(
            filter,
            given.map((item) => (item === listed ? Object.freeze({ ...item, id }) : item)),
          ),
        ) !== fateIn(choices)
      )
        return true;
    }
    return false;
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
    const given = this.listed.map(
      ({ id, source, optional }) => Object.freeze({ id, module: source, optional }) as ListedModule,
    );
    const choices = await ask(filter, given);
    this.#filtered.push({ filter, given, choices });
    const kept = new Map<string, ModuleRecord>();
    for (const { module, configure, optional } of choices) {
      const wasListed = this.#bySource.has(module);
      const record = this.#enlist(module, kept);
      record.optional = optional ?? (wasListed && record.optional);
      record.reinstate();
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
    this.listed.forEach((record, position) => {
      record.position = position;
    });
  }

  #enlist(source: unknown, list: Map<string, ModuleRecord>): ModuleRecord {
    assertModuleSource(source);
    assertId((source as { id?: unknown }).id);
    const record = this.#bySource.get(source) ?? new ModuleRecord(moduleId(source, this.#bySource.size), source);
    const rival = list.get(record.id) ?? record;
    if (rival !== record && hasOwnId(source) && hasOwnId(rival.source)) throw duplicate(record.id);
    this.#bySource.set(source, record);
    if (rival !== record) this.#renumber(hasOwnId(source) ? rival : record, list);
    list.set(record.id, record);
    return record;
  }

  /** A guessed id that is taken gains the module's place among those added: `default#2`. */
  #renumber(record: ModuleRecord, list: Map<string, ModuleRecord>): void {
    const listed = [...list];
    this.#hasRenumbered = true;
    record.id += `#${[...this.#bySource.values()].indexOf(record) + 1}`;
    list.clear();
    for (const [id, each] of listed) list.set(each === record ? record.id : id, each);
  }
}

async function ask(filter: ModuleFilter, given: readonly ListedModule[]): Promise<Choice[]> {
  const result: unknown = await filter([...given]);
  if (!Array.isArray(result))
    throw invalidArgument(`A filter must return an array of modules, not ${describeValue(result)}.`);
  return Array.from(result, (item) =>
    checked((isObject(item) && 'module' in item && !hasMethods(item) ? item : { module: item }) as Choice),
  );
}

function duplicate(id: string): ContainerError {
  return new ContainerError(
    'DUPLICATE_MODULE',
    `Two different modules have the id ${quote(id)}. Give one of them another id, or replace the first in a filter.`,
  );
}

function checked<T extends AddOptions>(options: T): T {
  const { configure, optional } = options;
  if (configure !== undefined) assertCallback(configure, 'configure');
  if (optional !== undefined && typeof optional !== 'boolean')
    throw invalidArgument(`optional must be true or false, not ${describeValue(optional)}.`);
  return options;
}
