/** Which extensions by type apply to the objects of one prototype, and in what order. */
import type { Class } from '../core/index.js';
import { Contract, type Extension, type Slot } from '../core/internal.js';

export type Type = Class | Contract;

export interface TypeExtension {
  readonly type: Type;
  readonly run: Extension;
  /** The module that added it. */
  readonly module: string | undefined;
  /** The container's clock when it was asked for, and when it was added. They differ for a module's `extensions()`. */
  readonly since: number;
  readonly serial: number;
  isRemoved: boolean;
}

/** How far an object has been extended. */
export interface Progress {
  /** The serial of the newest extension that has had its turn. */
  readonly upTo: number;
  /** A locked slot that holds the object. Its lock counts under every other key too. */
  readonly holder: Slot | undefined;
}

export interface Link {
  readonly extension: TypeExtension;
  /** A contract that only the object itself can answer. */
  readonly test: Contract | undefined;
}

const NO_PROTOTYPE: object = /* @__PURE__ */ Object.create(null);

export function prototypeOf(service: object): object {
  return Object.getPrototypeOf(service) ?? NO_PROTOTYPE;
}

/** Some extensions by type, sorted for each class that they meet. */
export class Chains {
  /** The progress of an object that has been through them all. */
  readonly done: Progress;
  readonly #extensions: readonly TypeExtension[];
  readonly #byPrototype = new WeakMap<object, readonly Link[]>();
  #lastPrototype: object | undefined;
  #lastChain: readonly Link[] = [];

  constructor(extensions: readonly TypeExtension[]) {
    this.#extensions = [...extensions].sort((a, b) => a.serial - b.serial);
    this.done = { upTo: this.#extensions.at(-1)?.serial ?? 0, holder: undefined };
  }

  /** What may apply to the objects of `prototype`: the exact class, then parent classes, then contracts. */
  of(prototype: object): readonly Link[] {
    if (prototype === this.#lastPrototype) return this.#lastChain;
    let chain = this.#byPrototype.get(prototype);
    if (chain === undefined) this.#byPrototype.set(prototype, (chain = this.#sort(prototype)));
    this.#lastPrototype = prototype;
    return (this.#lastChain = chain);
  }

  #sort(prototype: object): Link[] {
    const [exact, parents, contracts]: Link[][] = [[], [], []];
    for (const extension of this.#extensions) {
      const { type } = extension;
      if (type instanceof Contract) {
        const isCertain = Array.isArray(type.shape) && type.shape.every((member) => member in prototype);
        contracts.push({ extension, test: isCertain ? undefined : type });
      } else if (type.prototype === prototype) {
        exact.push({ extension, test: undefined });
      } else if (Object.prototype.isPrototypeOf.call(type.prototype, prototype)) {
        parents.push({ extension, test: undefined });
      }
    }
    return [...exact, ...parents, ...contracts];
  }
}
