/** Notes on objects, at less cost than a WeakMap. */
interface Mark<T> {
  readonly owner: Marks<T>;
  readonly note: T;
}

/** Its constructor returns the object that it is given, so a subclass adds its private field to that object. */
const Adopter = function (target: object): object {
  return target;
} as unknown as new (target: object) => object;

class Marked extends Adopter {
  #mark: unknown;

  private constructor(target: object, mark: unknown) {
    super(target);
    this.#mark = mark;
  }

  static read(target: object): unknown {
    return #mark in target ? target.#mark : undefined;
  }

  static write(target: object, mark: unknown): void {
    if (#mark in target) target.#mark = mark;
    else new Marked(target, mark);
  }
}

/**
 * A WeakMap for many short-lived keys. Entries in a real one were a quarter of the time to read a row, so the note goes
 * into a private field of the object, which no other code can see. Only a second map's notes need a real one.
 */
export class Marks<T> {
  #overflow: WeakMap<object, T> | undefined;
  /** Most objects get the same note, and share this. */
  #last: Mark<T> | undefined;

  get(target: object): T | undefined {
    const mark = Marked.read(target) as Mark<T> | undefined;
    return mark?.owner === this ? mark.note : this.#overflow?.get(target);
  }

  set(target: object, note: T): void {
    const mark = Marked.read(target) as Mark<T> | undefined;
    if (mark === undefined || mark.owner === this) {
      try {
        return Marked.write(target, this.#last?.note === note ? this.#last : (this.#last = { owner: this, note }));
      } catch {
        // Some engines refuse a private field on a frozen object.
      }
    }
    (this.#overflow ??= new WeakMap()).set(target, note);
  }
}
