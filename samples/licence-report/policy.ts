/** Says which licences need no review. */
export class Policy {
  readonly #allowed: Set<string>;

  constructor(allowed: string[]) {
    this.#allowed = new Set(allowed.map((id) => id.toUpperCase()));
  }

  /** Takes an SPDX expression such as `(MIT OR GPL-3.0) AND ISC`. Whatever it cannot read is not allowed. */
  allows(licence: string): boolean {
    return this.#holds(licence.toUpperCase());
  }

  #holds(expression: string): boolean {
    // Each innermost group becomes its verdict, in lower case so that no licence can be mistaken for one.
    const reduced = expression.replace(/\(([^()]*)\)/g, (_, group: string) => ` ${this.#holds(group)} `);
    if (reduced !== expression) return this.#holds(reduced);
    const isAllowed = (id: string) => id.trim() === 'true' || this.#allowed.has(id.trim());
    return (
      !/[()]/.test(expression) && expression.split(/\sOR\s/).some((choice) => choice.split(/\sAND\s/).every(isAllowed))
    );
  }
}
