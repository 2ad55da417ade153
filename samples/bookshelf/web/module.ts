import { createRouter, HttpRequest } from 'slotbox/http';
import type { ApplicationModule } from 'slotbox/modules';
import type { Services } from '../services.js';
import { ApiController } from './api-controller.js';
import { BookController, HomeController } from './book-controller.js';
import { Layout } from './layout.js';
import { createSite } from './site.js';
import { errorPage } from './views.js';

/** The pages and the JSON API. Plugins add to them by extending `mounts` and `navigation`. */
export const webModule: ApplicationModule<Services> = {
  id: 'web',
  requires: ['catalogue'],
  locks: ['router', 'site'],

  install(c) {
    c['mounts'] = () => [
      { mount: '', handler: HomeController, info: 'Leads to the shelf' },
      { mount: 'books', handler: BookController, info: 'The catalogue as pages' },
      { mount: 'api/books', handler: ApiController, info: 'The catalogue as JSON' },
    ];
    c['navigation'] = () => [
      { label: 'Shelf', href: '/books' },
      { label: 'Add a book', href: '/books/create' },
      { label: 'Bin', href: '/books/bin' },
    ];
    // One for each request, because it marks the link of the page that was asked for.
    c['layout'] = c.scoped((scope) => new Layout(scope['title'], scope['navigation'], scope.get(HttpRequest).path));

    c['router'] = (c) =>
      createRouter(c, c['mounts'], {
        renderError: (error, { path }) =>
          path.startsWith('/api/')
            ? [{ error: error.message }]
            : new Layout(c['title'], c['navigation'], path).page(`Error ${error.status}`, errorPage(error)),
      });
    c['site'] = (c) => createSite(c, c['router']);
  },
};
