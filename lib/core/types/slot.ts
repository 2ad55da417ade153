/** A slot as users see it, and what its methods take. */
import type { Class, Contract, Key, Settled, Untyped } from './keys.js';

/** What `mustBeTypeOf` takes. */
export type TypeName =
  | 'string'
  | 'number'
  | 'integer'
  | 'boolean'
  | 'bigint'
  | 'symbol'
  | 'function'
  | 'array'
  | 'object'
  | 'null'
  | 'int'
  | 'float'
  | 'bool'
  | 'callable';

/** The part of https://standardschema.dev that slots use. */
export interface StandardSchema {
  /** Where the standard keeps a schema's `validate`. */
  readonly '~standard': { readonly validate: (value: unknown) => unknown };
}

/** What `lock` takes. */
export interface LockOptions {
  /** Also locks what the service depends on. */
  deep?: boolean | undefined;
}

/** The rules of one key in one container or scope. Get it with `c.slot(key)`. */
export interface Slot<T = Untyped> {
  /** The key that this slot is for. */
  readonly id: Key;

  /** Whether the key has a definition here, in a parent or in the fallback. */
  readonly isDefined: boolean;

  /** Whether a read would find the service ready. A plain value always is, and a fresh service never. */
  readonly isBuilt: boolean;

  /** Whether this slot, or the same key's slot in a parent, is locked. */
  readonly isLocked: boolean;

  /** The tags given here and in the parents. */
  readonly tags: (string | symbol)[];

  /** Reads the service. This is the fastest read, since it looks nothing up. */
  get(): T;

  /** Refuses replace, delete and extend from now on, and with `deep` also of its dependencies. There is no unlock. */
  lock(options?: LockOptions): this;
  /** Refuses replace, delete and extend from now on. There is no unlock. */
  lock(): this;

  /** Accepts only services of one of these types. */
  mustBeTypeOf(...types: TypeName[]): this;

  /** Accepts only instances of a class, or values with a contract's shape. */
  mustBeInstanceOf(type: Class | Contract): this;

  /** Accepts only services that pass a predicate or a Standard Schema (zod, valibot). It checks and never converts. */
  mustSatisfy(test: ((value: Settled<T>) => unknown) | StandardSchema): this;

  /** Lists the service under `tagged(tag)`. */
  tag(...tags: (string | symbol)[]): this;

  /** Says how to dispose the service, in place of its own `Symbol.asyncDispose`, `Symbol.dispose` or `dispose()`. */
  onDispose(dispose: (service: Settled<T>) => unknown): this;
}
