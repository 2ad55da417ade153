import { html, type Html, type HttpError } from 'slotbox/http';
import type { Book, Review } from '../catalogue/models.js';

/** What a refused form held, and why it was refused. */
export interface Retry {
  fields: Record<string, unknown>;
  problem: string;
}

const typed = (retry: Retry | undefined, name: string): string =>
  typeof retry?.fields[name] === 'string' ? retry.fields[name] : '';
const problem = (retry?: Retry): Html => html`${retry && html`<p class="problem" role="alert">${retry.problem}</p>`}`;
const byline = (book: Book): Html => html`<p class="muted">${book.author}${book.year !== null && `, ${book.year}`}</p>`;
const cover = (book: Book): Html =>
  html`<span class="cover colour-${book.id! % 6}" aria-hidden="true">${/[\p{L}\p{N}]/u.exec(book.title)?.[0]}</span>`;

export function stars(count: number): Html {
  return html`<span class="stars" role="img" aria-label="${count} of 5 stars">${'★'.repeat(count)}${'☆'.repeat(5 - count)}</span>`;
}

function binButton(book: Book): Html {
  const [action, label] = book.deleted ? ['restore', 'Restore'] : ['delete', 'Delete'];
  return html`<form method="post" action="/books/${action}/${book.id}"><button class="quiet">${label}</button></form>`;
}

export function shelf(books: Book[], whenEmpty: string): Html {
  if (books.length === 0) return html`<p class="empty">${whenEmpty}</p>`;
  return html`<ul class="shelf">${books.map(
    (book) => html`
    <li class="card book">
      ${cover(book)}
      <div><h2><a href="/books/view/${book.id}">${book.title}</a></h2>${byline(book)}${binButton(book)}</div>
    </li>`,
  )}
  </ul>`;
}

export function searchPage(books: Book[], query: string): Html {
  return html`
    <form class="search" role="search" action="/books">
      <input type="search" name="q" value="${query}" placeholder="Title or author" aria-label="Title or author">
      <button>Search</button>
    </form>
    ${shelf(books, query ? `No book matches “${query}”.` : 'The shelf is empty.')}`;
}

export function bookForm(retry?: Retry): Html {
  return html`
    <form class="card fields" method="post" action="/books/create">
      ${problem(retry)}
      <label>Title <input name="title" value="${typed(retry, 'title')}" required maxlength="200" autofocus></label>
      <label>Author <input name="author" value="${typed(retry, 'author')}" required maxlength="200"></label>
      <label>Year (optional) <input name="year" value="${typed(retry, 'year')}" type="number" min="1" max="9999"></label>
      <button>Add to the shelf</button>
    </form>`;
}

function reviewForm(book: Book, retry?: Retry): Html {
  const options = [5, 4, 3, 2, 1].map(
    (count) =>
      html`<option value="${count}" ${typed(retry, 'stars') === String(count) && 'selected'}>${'★'.repeat(count)}</option>`,
  );
  return html`
    <form class="card fields" method="post" action="/books/review/${book.id}">
      ${problem(retry)}
      <label>Stars <select name="stars">${options}</select></label>
      <label>Your review <textarea name="text" rows="3" required maxlength="2000">${typed(retry, 'text')}</textarea></label>
      <button>Add the review</button>
    </form>`;
}

export function bookPage(book: Book, reviews: Review[], retry?: Retry): Html {
  return html`
    <div class="book">${cover(book)}<div>${byline(book)}${book.deleted && html`<p>This book is in the bin.</p>`}${binButton(book)}</div></div>
    <h2 class="section">Reviews</h2>
    ${reviews.length === 0 && html`<p class="muted">None yet.</p>`}
    ${reviews.map((review) => html`<blockquote class="card">${stars(review.stars)}<p>${review.text}</p></blockquote>`)}
    ${!book.deleted && reviewForm(book, retry)}`;
}

export function errorPage(error: HttpError): Html {
  return html`<p class="empty">${error.message}</p><p><a href="/books">Back to the shelf</a></p>`;
}
