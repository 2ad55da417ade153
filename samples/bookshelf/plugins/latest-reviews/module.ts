import { html } from 'slotbox/http';
import type { ApplicationModule } from 'slotbox/modules';
import type { Services } from '../../services.js';
import { stars } from '../../web/views.js';

class LatestReviewsController {
  static inject = ['reviews', 'layout'];

  constructor(
    private reviews: Services['reviews'],
    private layout: Services['layout'],
  ) {}

  async indexActionGet() {
    // One more query fetches the books of all the reviews. A book in the bin counts as none.
    const latest = await this.reviews.fetchReferences('book', true).getAll(null, { order: 'id DESC', limit: 20 });
    const cards = latest.flatMap(({ book, ...review }) =>
      book
        ? html`<blockquote class="card"><h2><a href="/books/view/${book.id}">${book.title}</a></h2>${stars(review.stars)}<p>${review.text}</p></blockquote>`
        : [],
    );
    return this.layout.page(
      'Latest reviews',
      cards.length > 0 ? html`${cards}` : html`<p class="empty">Nobody has written a review yet.</p>`,
    );
  }
}

/** Adds a page, and a link to it. The application runs just as well without this folder. */
export default {
  id: 'latest-reviews',
  requires: ['web'],
  extensions: () => ({
    mounts: (mounts) => [...mounts, { mount: 'reviews', handler: LatestReviewsController, info: 'The latest reviews' }],
    navigation: (links) => [...links, { label: 'Reviews', href: '/reviews' }],
  }),
} satisfies ApplicationModule<Services>;
