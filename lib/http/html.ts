// The `html` template tag, which escapes its values.
import { describeValue, invalidArgument, isPromise } from '../core/internal.js';
import { placesBetween, type Place } from './html-places.js';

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

function escape(text: string, characters = /[&<>"']/g): string {
  return text.replace(characters, (character) => ENTITIES[character]);
}

function render(value: unknown): string {
  if (value instanceof Html) return value.toString();
  if (value == null || value === false) return '';
  if (Array.isArray(value)) return value.map(render).join('');
  if (isPromise(value)) throw invalidArgument('html was given a promise. Await it first.');
  return escape(String(value));
}

function renderIn(place: Place, value: unknown): string {
  const markup = render(value);
  if (place === 'markup') return markup;
  // A browser undoes one round of escapes to get the page. Elsewhere, only a quote of nested `html` could do harm.
  return place === 'srcdoc' ? escape(markup) : escape(markup, /["']/g);
}

const templates = new WeakMap<TemplateStringsArray, { parts: string[]; places: Place[] }>();

function templateOf(strings: TemplateStringsArray): { parts: string[]; places: Place[] } {
  let template = templates.get(strings);
  if (template === undefined) {
    // A part with a backslash that is no JavaScript escape, as in CSS or a Windows path, has only its raw form.
    const parts = strings.raw.map((raw, i) => strings[i] ?? raw);
    template = { parts, places: placesBetween(parts) };
    templates.set(strings, template);
  }
  return template;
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
  const { parts, places } = templateOf(strings);
  return new Html(places.reduce((markup, place, i) => markup + renderIn(place, values[i]) + parts[i + 1], parts[0]));
}

/** Takes text as HTML without escaping it. Use it only for markup that you wrote or have sanitised. */
export function unsafeHtml(markup: string): Html {
  if (typeof markup !== 'string') throw invalidArgument(`unsafeHtml takes a string, not ${describeValue(markup)}.`);
  return new Html(markup);
}
