import { HttpRequest } from 'slotbox/http';
import type { Catalogue } from '../catalogue/catalogue.js';

/** The same catalogue as JSON, under /api/books. An action returns `[data]` or `[data, status]`. */
export class ApiController {
  static inject = ['catalogue', HttpRequest];

  constructor(
    private catalogue: Catalogue,
    private request: HttpRequest,
  ) {}

  async indexActionGet() {
    return [await this.catalogue.search(this.request.query.get('q') ?? '')];
  }

  async binActionGet() {
    return [await this.catalogue.inBin()];
  }

  async viewActionGet(id: string) {
    const book = await this.catalogue.find(id);
    return [{ ...book.toJSON(), reviews: await this.catalogue.reviewsOf(book) }];
  }

  async createActionPost() {
    return [await this.catalogue.add(await this.request.body()), 201];
  }

  async reviewActionPost(id: string) {
    return [await this.catalogue.review(await this.catalogue.find(id), await this.request.body()), 201];
  }

  async deleteActionPost(id: string) {
    return [await this.catalogue.delete(id)];
  }

  async restoreActionPost(id: string) {
    return [await this.catalogue.restore(id)];
  }
}
