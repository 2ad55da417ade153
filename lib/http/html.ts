import { describeValue, invalidArgument, isPromise } from '../core/internal.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Markup that is safe to send. `html` makes it. */
export class Html {
  readonly #markup: string;

  constructor(markup: string) {
    this.#markup = markup;
  }

  toString(): string {
    return this.#markup;
  }

  toJSON(): string {
    return this.#markup;
  }
}

function render(value: unknown): string {
  if (value instanceof Html) return value.toString();
  if (value == null || value === false) return '';
  if (Array.isArray(value)) return value.map(render).join('');
  if (isPromise(value)) throw invalidArgument('html was given a promise. Await it first.');
  return String(value).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/**
 * Makes HTML in which every interpolated value is escaped, except other `html`. The items of an array are joined,
 * and `null`, `undefined` and `false` give nothing.
 *
 * @example html`<ul>${books.map((book) => html`<li>${book.title}</li>`)}</ul>`
 */
export function html(strings: TemplateStringsArray, ...values: unknown[]): Html {
  if (!Array.isArray(strings?.raw))
    throw invalidArgument('html is a template tag. Write html`<p>${text}</p>`, without parentheses.');
  // A part with a backslash that is no JavaScript escape, as in CSS or a Windows path, has only its raw form.
  const part = (i: number): string => strings[i] ?? strings.raw[i];
  return new Html(values.reduce<string>((markup, value, i) => markup + render(value) + part(i + 1), part(0)));
}

/** Takes text as HTML without escaping it. Use it only for markup that you wrote or have sanitised. */
export function unsafeHtml(markup: string): Html {
  if (typeof markup !== 'string') throw invalidArgument(`unsafeHtml takes a string, not ${describeValue(markup)}.`);
  return new Html(markup);
}
