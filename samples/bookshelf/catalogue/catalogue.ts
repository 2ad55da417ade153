import { HttpError, NotFoundError } from 'slotbox/http';
import type { Repository, SoftRepository } from 'slotbox/repository';
import { fieldsOf, text, wholeNumber } from './input.js';
import { Book, Review, searchText } from './models.js';

/** What can be done with books. The pages and the JSON API are two faces of it. */
export class Catalogue {
  static inject = ['books', 'reviews'] as const;

  constructor(
    private books: SoftRepository<Book>,
    private reviews: Repository<Review>,
  ) {}

  /** The books on the shelf whose title or author contains `query`. */
  search(query: string): Promise<Book[]> {
    const pattern = `%${searchText(query.trim()).replace(/[!%_]/g, '!$&')}%`;
    return this.books.getAllSoft("search LIKE ? ESCAPE '!'", [pattern], { order: 'search' });
  }

  inBin(): Promise<Book[]> {
    return this.books.getAll('deleted IS NOT NULL', { order: 'deleted DESC' });
  }

  /** A book on the shelf or in the bin, by an id from a URL. */
  async find(id: string): Promise<Book> {
    const book = /^\d{1,9}$/.test(id) ? await this.books.find('id', Number(id)) : undefined;
    if (!book) throw new NotFoundError('There is no such book.');
    return book;
  }

  async add(body: unknown): Promise<Book> {
    const fields = fieldsOf(body);
    const book = new Book();
    book.title = text(fields.title, 'title', 200);
    book.author = text(fields.author, 'author', 200);
    book.year = (fields.year ?? '') === '' ? null : wholeNumber(fields.year, 'year', 1, 9999);
    book.search = searchText(book.title, book.author);
    return this.books.save(book);
  }

  async delete(id: string): Promise<Book> {
    const book = await this.find(id);
    await this.books.deleteSoft(book);
    return book;
  }

  async restore(id: string): Promise<Book> {
    const book = await this.find(id);
    await this.books.restoreSoft(book);
    return book;
  }

  reviewsOf(book: Book): Promise<Review[]> {
    return this.reviews.getAll({ bookId: book.id }, { order: 'id DESC' });
  }

  async review(book: Book, body: unknown): Promise<Review> {
    if (book.deleted) throw new HttpError(409, 'This book is in the bin. Restore it to review it.');
    const fields = fieldsOf(body);
    const review = new Review();
    review.bookId = book.id!;
    review.stars = wholeNumber(fields.stars, 'number of stars', 1, 5);
    review.text = text(fields.text, 'review', 2000);
    return this.reviews.save(review);
  }
}
