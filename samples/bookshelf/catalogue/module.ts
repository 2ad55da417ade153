import type { ApplicationModule } from 'slotbox/modules';
import { Repository, RepositoryManager, SoftRepository } from 'slotbox/repository';
import type { Services } from '../services.js';
import { Catalogue } from './catalogue.js';
import { Book, Review } from './models.js';
import { migrate } from './schema.js';

/** The core: books, reviews and their rules. Plugins can read all of it and change none. */
export const catalogueModule: ApplicationModule<Services> = {
  id: 'catalogue',
  locks: ['db', 'repositories', 'books', 'reviews', 'catalogue'],

  install(c) {
    c['repositories'] = ({ db }) => {
      const manager = new RepositoryManager();
      manager.createRepository(Book, { db, type: 'db-soft', table: 'book' });
      manager.createRepository(Review, { db, table: 'review' });
      return manager;
    };
    c['books'] = ({ repositories }) => repositories.getRepository<Book, SoftRepository<Book>>(Book);
    c['reviews'] = ({ repositories }) => repositories.getRepository(Review);
    c['catalogue'] = Catalogue;

    c.slot('books').mustBeInstanceOf(SoftRepository);
    c.slot('reviews').mustBeInstanceOf(Repository);
    c.slot('db').onDispose((db) => db.destroy());
  },

  run: ({ db }) => migrate(db),
};
