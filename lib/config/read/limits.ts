/** How large a config may be, whatever memory the process has. */
export const MAX_BYTES = 20 * 1024 * 1024;
export const MAX_DEPTH = 100;
const MAX_REPEATS = 1_000_000;

export const TOO_LARGE =
  'This is larger than the limit of 20 MB. Split it with "imports", or have a factory read the data.';
export const TOO_DEEP =
  `This is nested deeper than the limit of ${MAX_DEPTH} levels. ` + 'Flatten it, or have a factory read the data.';

/** Counts what is copied where one part is used in several places, which lets a small file stand for a huge one. */
export class Repeats {
  #values = 0;
  #characters = 0;

  /** Counts one more copy, and says whether the total is still within the limits. */
  allow(value: unknown): boolean {
    if (typeof value === 'string') this.#characters += value.length;
    return ++this.#values <= MAX_REPEATS && this.#characters <= MAX_BYTES;
  }

  static refusal(what: string): string {
    return (
      `${what} expand past the limit of ${MAX_REPEATS.toLocaleString('en-US')} values or 20 MB. ` +
      'Make the repeated part a component, and refer to it with "@id:".'
    );
  }
}
