/** Reads a config with all that it imports. */
import fs from 'node:fs';
import path from 'node:path';
import { quote } from '../../core/internal.js';
import { ConfigError } from '../errors.js';
import type { Origin } from '../origin.js';
import { follow, nearFile, shownPath, statOf } from '../paths.js';
import { openFile, type Document } from '../read/document.js';
import { costOfCompiling, MemoryBudget } from '../read/memory.js';
import type { Steps } from '../steps.js';
import { readComponent, type Component } from './component.js';
import { Place, Problems } from './place.js';
import { checkCycles, missingReferences } from './references.js';
import { checkShape } from './shape.js';

/** A config with its imports merged in. It is only sound once `problems` has none. */
export class Model {
  readonly problems = new Problems();
  /** The top of each file, imported ones before their importers. */
  readonly files: Place[] = [];
  readonly documents = new Map<string, Document>();
  readonly components = new Map<string, Component>();
  readonly slots: Place[] = [];
  /** Where each locked id is first locked. */
  readonly locks = new Map<string, Place>();
  /** Whether it refers to services that it leaves to other modules. */
  isPartial = false;
  #hasUnreadFile = false;
  readonly #done = new Set<string>();
  readonly #budget = new MemoryBudget();

  private constructor(readonly origin: Origin) {}

  /** @param mayBePartial Whether other modules may define what the config refers to. */
  static *read(origin: Origin, mayBePartial: boolean): Steps<Model> {
    const model = new Model(origin);
    yield* model.#add(origin.name, yield* origin.open(), origin.name ? [fs.realpathSync(origin.path)] : []);
    const missing = missingReferences(model);
    model.isPartial = missing.length > 0;
    // A file that could not be read may well define them.
    if (!mayBePartial && !model.#hasUnreadFile) for (const report of missing) report();
    checkCycles(model.components);
    return model;
  }

  get main(): Place {
    return this.files.at(-1)!;
  }

  /** @param chain The real paths of the files that led here, ending with this one. */
  *#add(name: string, document: Document, chain: string[]): Steps<void> {
    const parsed = document.parse(this.#budget);
    this.#budget.spend(costOfCompiling(parsed.data), parsed.source);
    const file = { ...parsed, name, folder: path.posix.dirname(name), problems: this.problems, budget: this.#budget };
    const top = new Place(file, parsed.data);
    checkShape(top);
    for (const place of top.at('imports').items()) if (place.text) yield* this.#import(place, chain);
    this.files.push(top);
    this.documents.set(name, document);
    this.#addComponents(top);
    for (const [id, slot] of uniqueIds(top.at('slots').items(), 'slot')) {
      this.slots.push(slot);
      if (slot.at('locked').value === true && !this.locks.has(id)) this.locks.set(id, slot);
    }
  }

  *#import(place: Place, chain: string[]): Steps<void> {
    const name = follow(place.file.folder, place.text!);
    const file = path.resolve(this.origin.folder, name);
    if (!statOf(file)) {
      this.#hasUnreadFile = true;
      return place.report(
        `The import ${quote(place.text!)} names no file. ${nearFile(file) || 'Its path is relative to this file.'}`,
      );
    }
    const real = fs.realpathSync(file);
    if (chain.includes(real)) {
      const loop = [...chain.slice(chain.indexOf(real)), real].map(shownPath).join(' -> ');
      return place.report(`The imports form a loop: ${loop}. Remove one.`);
    }
    // Read again, a file that two others import would undo what the first of them replaced.
    if (this.#done.has(real)) return undefined;
    this.#done.add(real);
    try {
      yield* this.#add(name, yield* openFile(file), [...chain, real]);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      this.#hasUnreadFile = true;
      for (const problem of error.problems) this.problems.add(problem, error.cause);
    }
  }

  #addComponents(top: Place): void {
    // Those with no usable id are read too, for their other problems.
    const read = new Map(
      top
        .at('components')
        .items()
        .map((place) => [place, readComponent(place)]),
    );
    for (const [id, place] of uniqueIds([...read.keys()], 'component')) {
      const lock = this.components.has(id) ? this.locks.get(id) : undefined;
      if (lock)
        place
          .at('id')
          .report(`Cannot replace ${quote(id)}: it is locked at ${lock.at('locked')}. Give yours another id.`);
      else this.components.set(id, read.get(place)!);
    }
  }
}

function uniqueIds(entries: Place[], what: string): Map<string, Place> {
  const unique = new Map<string, Place>();
  for (const entry of entries) {
    const id = entry.at('id').text;
    if (id === undefined) continue;
    const first = unique.get(id);
    if (first)
      entry
        .at('id')
        .report(`Duplicate id ${quote(id)}: that ${what} is already at ${first.at('id')}. Rename or remove one.`);
    else unique.set(id, entry);
  }
  return unique;
}
