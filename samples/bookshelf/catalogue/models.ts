export class Book {
  id: number | null = null;
  title = '';
  author = '';
  year: number | null = null;
  /** The title and author as `searchText` gives them. */
  search = '';
  /** When it was moved to the bin. */
  deleted: string | null = null;

  toJSON(): object {
    const { id, title, author, year, deleted } = this;
    return { id, title, author, year, deleted };
  }
}

export class Review {
  static references = { book: { attribute: 'bookId', model: () => Book } };

  id: number | null = null;
  bookId = 0;
  stars = 0;
  text = '';
  /** There only when the read asked for it with `fetchReferences`. */
  declare book?: Book | null;
}

/** Letters that Unicode does not split into a plain one and an accent. */
const PLAIN: Record<string, string> = {
  ł: 'l',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ŧ: 't',
  ı: 'i',
  ŋ: 'n',
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ς: 'σ',
};

/** Lower case without accents, so that a search finds the same on SQLite and PostgreSQL. */
export function searchText(...parts: string[]): string {
  const bare = parts
    .join(' ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/\p{Cc}/gu, ' ')
    .toLowerCase();
  return bare.replace(/\P{ASCII}/gu, (letter) => PLAIN[letter] ?? letter);
}
