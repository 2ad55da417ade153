import { HttpRequest, redirect, type ActionResult } from 'slotbox/http';
import type { Catalogue } from '../catalogue/catalogue.js';
import { fieldsOf, InvalidInput } from '../catalogue/input.js';
import type { Book } from '../catalogue/models.js';
import type { Layout } from './layout.js';
import { bookForm, bookPage, searchPage, shelf, type Retry } from './views.js';

export class HomeController {
  indexActionGet() {
    return redirect('/books');
  }
}

/** The pages under /books. A method's name is its route: `viewActionGet(id)` answers GET /books/view/42. */
export class BookController {
  static inject = ['catalogue', 'layout', HttpRequest];

  constructor(
    private catalogue: Catalogue,
    private layout: Layout,
    private request: HttpRequest,
  ) {}

  async indexActionGet() {
    const query = this.request.query.get('q') ?? '';
    return this.layout.page('On the shelf', searchPage(await this.catalogue.search(query), query));
  }

  async binActionGet() {
    return this.layout.page('In the bin', shelf(await this.catalogue.inBin(), 'The bin is empty.'));
  }

  async viewActionGet(id: string) {
    return this.bookPage(await this.catalogue.find(id));
  }

  createActionGet() {
    return this.layout.page('Add a book', bookForm());
  }

  async createActionPost(): Promise<ActionResult> {
    try {
      const book = await this.catalogue.add(await this.request.body());
      return redirect(`/books/view/${book.id}`);
    } catch (error) {
      return [this.layout.page('Add a book', bookForm(await this.retryAfter(error))), 422];
    }
  }

  async reviewActionPost(id: string): Promise<ActionResult> {
    const book = await this.catalogue.find(id);
    try {
      await this.catalogue.review(book, await this.request.body());
      return redirect(`/books/view/${book.id}`);
    } catch (error) {
      return [await this.bookPage(book, await this.retryAfter(error)), 422];
    }
  }

  async deleteActionPost(id: string) {
    await this.catalogue.delete(id);
    return redirect('/books');
  }

  async restoreActionPost(id: string) {
    await this.catalogue.restore(id);
    return redirect('/books');
  }

  private async bookPage(book: Book, retry?: Retry) {
    return this.layout.page(book.title, bookPage(book, await this.catalogue.reviewsOf(book), retry));
  }

  /** A refused form is shown again with what was typed. Any other error goes on its way. */
  private async retryAfter(error: unknown): Promise<Retry> {
    if (!(error instanceof InvalidInput)) throw error;
    return { fields: fieldsOf(await this.request.body()), problem: error.message };
  }
}
