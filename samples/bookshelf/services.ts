import type { RequestListener } from 'node:http';
import type { Kysely } from 'kysely';
import type { Mount, Router } from 'slotbox/http';
import type { DbRepository, RepositoryManager, SoftRepository } from 'slotbox/repository';
import type { Catalogue } from './catalogue/catalogue.js';
import type { Book, Review } from './catalogue/models.js';
import type { Layout, Link } from './web/layout.js';

/** Every service of the application, by id. */
export interface Services {
  // config.yml
  title: string;
  port: number;
  db: Kysely<unknown>;

  // catalogue/module.ts
  repositories: RepositoryManager;
  books: SoftRepository<Book>;
  reviews: DbRepository<Review>;
  catalogue: Catalogue;

  // web/module.ts
  mounts: Mount[];
  navigation: Link[];
  layout: Layout;
  router: Router;
  site: RequestListener;
}
