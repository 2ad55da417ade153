/** Keeps the repositories whose models refer to each other. */
import { ContainerError, type Key } from '../core/index.js';
import {
  assertKey,
  assertOptions,
  describeValue,
  didYouMean,
  invalidArgument,
  isKey,
  nameOf,
  quote,
} from '../core/internal.js';
import { Repository, SoftRepository, type ModelClass } from './contracts.js';
import type { Database } from './database.js';
import { DbRepository, MANAGER } from './db-repository.js';
import { show } from './names.js';
import { SoftDbRepository } from './soft-db-repository.js';

export interface RepositoryOptions {
  db: Database;
  /** `'db'`, the default, makes a DbRepository, and `'db-soft'` a SoftDbRepository. */
  type?: 'db' | 'db-soft';
  table: string;
  key?: string;
  deleted?: string;
  /** The repository's key in a container. By default, the table's name followed by `Repository`. */
  slot?: Key;
}

const OPTIONS = ['db', 'type', 'table', 'key', 'deleted', 'slot'];

/**
 * Holds one repository for each model, so that references can be followed. It is also a module.
 *
 * @example
 * manager.createRepository(Book, { db, type: 'db-soft', table: 'book', slot: 'books' });
 * c.register(manager);
 */
export class RepositoryManager {
  readonly #entries = new Map<ModelClass, { repository: Repository; slot: Key }>();

  /** Makes a repository and adds it. */
  createRepository<M extends object>(
    model: ModelClass<M>,
    options: RepositoryOptions & { type: 'db-soft' },
  ): SoftDbRepository<M>;
  createRepository<M extends object>(model: ModelClass<M>, options: RepositoryOptions): DbRepository<M>;
  createRepository<M extends object>(model: ModelClass<M>, options: RepositoryOptions): DbRepository<M> {
    assertOptions(options, OPTIONS, 'createRepository');
    const { db, type = 'db', table, key, deleted, slot } = options;
    if (type === 'db-soft') return this.addRepository(new SoftDbRepository(db, table, model, deleted, key), slot);
    if (type !== 'db') throw invalidArgument(`The type of a repository is "db" or "db-soft", not ${show(type)}.`);
    if (deleted !== undefined) throw invalidArgument('Only a repository of type "db-soft" has a deleted column.');
    return this.addRepository(new DbRepository(db, table, model, key), slot);
  }

  /** Adds a repository and returns it. Any object that fits the `Repository` contract and has a `model` will do. */
  addRepository<R extends Repository & { readonly model: ModelClass; readonly table?: string }>(
    repository: R,
    slot?: Key,
  ): R {
    if (!(repository instanceof Repository) || typeof repository.model !== 'function') {
      throw invalidArgument(
        `addRepository takes an object with the methods of a Repository and a model class, ` +
          `not ${describeValue(repository)}.`,
      );
    }
    const { model, table = nameOf(model) } = repository;
    if (slot !== undefined) assertKey(slot);
    if (this.#entries.has(model))
      throw duplicate(`The manager has a repository for ${nameOf(model)} already. Get it with getRepository().`, model);
    if (repository instanceof DbRepository) {
      if (repository[MANAGER])
        throw duplicate(`This repository for ${nameOf(model)} belongs to another manager. Make a new one.`, model);
      repository[MANAGER] = this;
    }
    this.#entries.set(model, { repository, slot: slot ?? `${table}Repository` });
    return repository;
  }

  /** The repository of a model. Name its type if it is your own: `getRepository<Book, Books>(Book)`. */
  getRepository<M extends object, R extends Repository<M> = DbRepository<M>>(model: ModelClass<M>): R {
    const entry = this.#entries.get(model);
    if (entry) return entry.repository as R;
    if (typeof model !== 'function' || !isKey(model))
      throw invalidArgument(`A repository is looked up by its model class, not by ${describeValue(model)}.`);
    const advice = didYouMean(model, this.#entries.keys()) || 'Add one with createRepository() or addRepository().';
    throw new ContainerError('REPOSITORY_NOT_FOUND', `The manager has no repository for ${nameOf(model)}. ${advice}`, {
      id: model,
    });
  }

  /** The repository of a model, which must have soft deletion. */
  getSoftRepository<M extends object, R extends SoftRepository<M> = SoftDbRepository<M>>(model: ModelClass<M>): R {
    const repository: Repository<M> = this.getRepository(model);
    if (repository instanceof SoftRepository) return repository as R;
    throw new ContainerError(
      'REPOSITORY_NOT_FOUND',
      `The repository for ${nameOf(model)} has no soft deletion. Make it with type: 'db-soft'.`,
      { id: model },
    );
  }

  /** Gives each repository that has been added a slot, and puts the manager under the key `RepositoryManager`. */
  install(c: { set(key: never, definition: never): unknown }): void {
    const services = new Map<Key, unknown>([[RepositoryManager, this]]);
    for (const [model, { repository, slot }] of this.#entries) {
      if (services.has(slot))
        throw duplicate(
          `Two repositories want the slot ${quote(slot)}. Give the one for ${nameOf(model)} a slot of its own.`,
          slot,
        );
      services.set(slot, repository);
    }
    for (const [key, service] of services) c.set(key as never, service as never);
  }
}

function duplicate(message: string, id: Key): ContainerError {
  return new ContainerError('DUPLICATE_REPOSITORY', message, { id });
}
