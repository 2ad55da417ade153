/** Checks what a model declares in `static references`. */
import { ContainerError } from '../core/index.js';
import { assertOptions, describeValue, didYouMean, isClass, nameOf, quote } from '../core/internal.js';
import type { ModelClass } from './contracts.js';
import { checkColumn, isPlainObject, show } from './names.js';

/** One entry of a model's `static references`. */
export interface Reference {
  /** The column of this model that holds the other row's key. */
  attribute: string;
  /** Gives the other model's class. It is a function so that two models can refer to each other. */
  model: () => ModelClass;
  /** The column of the other table that `attribute` matches. By default, that repository's key. */
  key?: string;
  /** Lets a ManagedModel's reference be read as `await review.book`. */
  magic?: boolean;
}

export interface NamedReference extends Reference {
  name: string;
  owner: ModelClass;
  /** The column that the last look-up matched: `key`, or else the other repository's. */
  matched?: string;
}

export type References = ReadonlyMap<string, NamedReference>;

export function labelOf({ name, owner }: Pick<NamedReference, 'name' | 'owner'>): string {
  return `Reference ${quote(name)} of ${nameOf(owner)}`;
}

export function invalidReference(reference: Pick<NamedReference, 'name' | 'owner'>, fault: string): ContainerError {
  return new ContainerError('INVALID_REFERENCE', `${labelOf(reference)} ${fault}`, { id: reference.owner });
}

/** The checked entries of a model's `static references`. */
export function referencesOf(owner: ModelClass): References {
  const { references = {} } = owner as { references?: unknown };
  if (!isPlainObject(references)) {
    throw new ContainerError(
      'INVALID_REFERENCE',
      `${nameOf(owner)}.references must be an object, not ${describeValue(references)}.`,
      { id: owner },
    );
  }
  return new Map(
    Object.entries(references).map(([name, declared]) => {
      assertOptions(declared, ['attribute', 'model', 'key', 'magic'], labelOf({ name, owner }), 'INVALID_REFERENCE');
      const reference = { ...(declared as Reference), name, owner };
      const { attribute, model, key } = reference;
      if (attribute === undefined)
        throw invalidReference(reference, "needs an attribute: the column that holds the other row's key.");
      if (checkColumn(attribute) === name)
        throw invalidReference(reference, 'has the name of its own attribute. Give it another.');
      if (key !== undefined) checkColumn(key);
      if (typeof model !== 'function' || isClass(model))
        throw invalidReference(reference, 'needs a function that gives the other class: model: () => Book.');
      if (name === 'then')
        throw invalidReference(reference, 'would be called by every await of the model. Give it another name.');
      return [name, reference];
    }),
  );
}

export function referenceNamed(name: string, references: References, owner: ModelClass): NamedReference {
  const reference = references.get(name);
  if (reference) return reference;
  const advice = didYouMean(String(name), references.keys()) || 'Declare it in `static references`.';
  throw new ContainerError('UNKNOWN_REFERENCE', `${nameOf(owner)} has no reference ${show(name)}. ${advice}`, {
    id: owner,
  });
}

/** Stores a loaded reference as a plain property, which hides a magic accessor of that name. */
export function setLoaded(model: object, name: string, value: unknown): void {
  Object.defineProperty(model, name, { value, enumerable: true, writable: true, configurable: true });
}
