/** Lets a model fetch its references on demand. */
/* eslint-disable @typescript-eslint/no-explicit-any -- references are declared at run time */
import { ContainerError } from '../core/index.js';
import { nameOf, quote } from '../core/internal.js';
import type { ModelClass } from './contracts.js';
import type { Row } from './database.js';
import { invalidReference, setLoaded, type References } from './references.js';

export const FETCH = Symbol('slotbox.fetch');

/** The repository that last read or wrote a model. */
interface Origin {
  [FETCH](model: object, name: string, soft: boolean): Promise<object | null>;
}

/** Sets a model's origin, and tells whether it had none. */
let setOrigin: (model: ManagedModel, origin: Origin) => boolean;

/** A base class for models that fetch their `static references` on demand. It adds no property to them. */
export class ManagedModel {
  #origin: Origin | undefined;

  static {
    setOrigin = (model, origin) => {
      const isFirst = model.#origin === undefined;
      model.#origin = origin;
      return isFirst;
    };
  }

  /** Reads the model that this one refers to, deleted or not. Gives `null` when there is none. */
  getReference<T extends object = any>(name: string): Promise<T | null> {
    return this.#fetch(name, false) as Promise<T | null>;
  }

  /** Like `getReference`, but a soft-deleted model counts as none. */
  getReferenceSoft<T extends object = any>(name: string): Promise<T | null> {
    return this.#fetch(name, true) as Promise<T | null>;
  }

  async #fetch(name: string, soft: boolean): Promise<object | null> {
    if (this.#origin) return this.#origin[FETCH](this, name, soft);
    const type = this.constructor as ModelClass;
    throw new ContainerError(
      'NOT_MANAGED',
      `Cannot fetch ${quote(name)}: this ${nameOf(type)} has not been through a repository. ` +
        `Save it first, or read it from one.`,
      { id: type },
    );
  }
}

const accessors = new WeakSet<object>();

/** It is not enumerable, so `JSON.stringify`, spreading and printing fetch nothing. */
function defineAccessor(holder: object, name: string): void {
  function get(this: ManagedModel): Promise<object | null> {
    return this.getReference(name);
  }
  function set(this: ManagedModel, value: unknown): void {
    setLoaded(this, name, value);
  }
  accessors.add(get);
  Object.defineProperty(holder, name, { get, set, enumerable: false, configurable: true });
}

/** Gives a model class an accessor for each of its magic references, and returns their names. */
export function defineMagic(type: ModelClass, references: References): string[] {
  const magic = [...references.values()].filter((reference) => reference.magic);
  for (const reference of magic) {
    if (!(type.prototype instanceof ManagedModel))
      throw invalidReference(reference, `is magic, so ${nameOf(type)} must extend ManagedModel.`);
    if (isMember(type.prototype, reference.name))
      throw invalidReference(reference, 'has the name of one of its methods or accessors. Give it another.');
  }
  for (const { name } of magic) if (!(name in type.prototype)) defineAccessor(type.prototype, name);
  return magic.map(({ name }) => name);
}

function isMember(prototype: object | null, name: string): boolean {
  if (prototype === null) return false;
  const member = Object.getOwnPropertyDescriptor(prototype, name);
  return member ? !accessors.has(member.get!) : isMember(Object.getPrototypeOf(prototype), name);
}

/** Lets a model fetch its references through `origin`. */
export function adopt(model: object, origin: Origin, magic: readonly string[]): void {
  if (!(model instanceof ManagedModel) || !setOrigin(model, origin)) return;
  for (const name of magic) {
    // A field that was declared only for its type, `book!: Promise<Book>`, would hide the accessor.
    const fields = model as unknown as Row;
    if (Object.hasOwn(model, name) && fields[name] == null) delete fields[name];
  }
}
