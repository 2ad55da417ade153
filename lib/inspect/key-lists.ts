/** Tells lists of keys apart, so that each problem is reported once. */
import type { Key } from '../core/index.js';
import { cached } from '../core/internal.js';

/** Turns lists of keys into text that is equal only for equal lists. Names would not do: two classes may share one. */
export class KeyLists {
  readonly #numbers = new Map<Key, number>();

  textOf(keys: readonly Key[]): string {
    return this.#numbersOf(keys).join();
  }

  /** The same text wherever the loop is entered. */
  textOfLoop(path: readonly Key[]): string {
    return this.#numbersOf(path.slice(path.indexOf(path.at(-1)!), -1))
      .sort((a, b) => a - b)
      .join();
  }

  #numbersOf(keys: readonly Key[]): number[] {
    return keys.map((key) => cached(this.#numbers, key, () => this.#numbers.size));
  }
}
