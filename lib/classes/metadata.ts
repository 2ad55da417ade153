/** Reads what compilers and decorators store through `Reflect.metadata`, if the program has loaded a polyfill. */

type Read = (name: string, target: object, member?: string | symbol) => unknown;

/** It may be inherited from a base class. */
export const metadataOf: Read = (name, target, member) =>
  (Reflect as { getMetadata?: Read }).getMetadata?.(name, target, member);

export const ownMetadataOf: Read = (name, target, member) =>
  (Reflect as { getOwnMetadata?: Read }).getOwnMetadata?.(name, target, member);

/** The types that the compiler emitted for the parameters of the class's own constructor. */
export function parameterTypesOf(type: object): readonly unknown[] | undefined {
  return ownMetadataOf('design:paramtypes', type) as unknown[] | undefined;
}
