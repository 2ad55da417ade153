import type { Class } from '../core/index.js';
import { Contract, type Extension } from '../core/internal.js';

export type Type = Class | Contract;

export interface TypeExtension {
  readonly type: Type;
  readonly run: Extension;
  /** The family's clock when it was asked for, and when it was added. They differ for a module's `extensions()`. */
  readonly since: number;
  readonly serial: number;
  isRemoved: boolean;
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
  /** The serial of the last extension. */
  readonly newest: number;
  readonly #extensions: readonly TypeExtension[];
  readonly #byPrototype = new WeakMap<object, readonly Link[]>();

  constructor(extensions: readonly TypeExtension[]) {
    this.#extensions = [...extensions].sort((a, b) => a.serial - b.serial);
    this.newest = this.#extensions.at(-1)?.serial ?? 0;
  }

  /** What may apply to the objects of `prototype`: the exact class, then parent classes, then contracts. */
  of(prototype: object): readonly Link[] {
    let chain = this.#byPrototype.get(prototype);
    if (chain === undefined) this.#byPrototype.set(prototype, (chain = this.#sort(prototype)));
    return chain;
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
