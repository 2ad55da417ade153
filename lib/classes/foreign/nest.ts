/** Reads the metadata that Nest's decorators leave. */
import type { Class } from '../../core/index.js';
import { hasMethods } from '../../core/internal.js';
import { metadataOf, ownMetadataOf, parameterTypesOf } from '../metadata.js';
import type { Mark, Marks } from './marks.js';

const library = 'Nest';

/** In the order of Nest's `Scope`: DEFAULT, TRANSIENT and REQUEST. */
const LIFETIMES = ['shared', 'fresh', 'scoped'] as const;

function isForward(token: unknown): token is { forwardRef(): unknown } {
  return typeof token === 'object' && hasMethods(token, 'forwardRef');
}

function toMark(token: unknown): Mark {
  return { library, token: () => (isForward(token) ? token.forwardRef() : token), isForward: isForward(token) };
}

function parametersOf(type: Class): Mark[] {
  const parent: object = Object.getPrototypeOf(type);
  const types = parameterTypesOf(type);
  const parentTypes = metadataOf('design:paramtypes', parent) as unknown[] | undefined;
  const marks: Mark[] = [];

  // @Dependencies writes its tokens in place of the emitted types.
  types?.forEach((token, i) => {
    if (typeof token === 'string' || typeof token === 'symbol' || isForward(token)) marks[i] = toMark(token);
  });

  // Nest applies a parent's tokens to a subclass's own constructor too. They are kept where its types agree.
  const isSameAsParent = (i: number): boolean =>
    types === undefined ? i < type.length : i < types.length && types[i] === parentTypes?.[i];
  const inherited = (metadataOf('self:paramtypes', parent) ?? []) as unknown[];
  for (const entry of (metadataOf('self:paramtypes', type) ?? []) as { index: number; param: unknown }[]) {
    if (!inherited.includes(entry) || isSameAsParent(entry.index)) marks[entry.index] = toMark(entry.param);
  }

  const hasOwnOptionals = ownMetadataOf('optional:paramtypes', type) !== undefined;
  for (const i of (metadataOf('optional:paramtypes', type) ?? []) as number[]) {
    if (hasOwnOptionals || isSameAsParent(i)) marks[i] = { ...marks[i], library, isOptional: true };
  }
  return marks;
}

export function nestMarks(type: Class): Marks | undefined {
  const parameters = parametersOf(type);
  const injected = (metadataOf('self:properties_metadata', type) ?? []) as { key: string | symbol; type: unknown }[];
  const optional = (metadataOf('optional:properties_metadata', type) ?? []) as unknown[];
  const options = ownMetadataOf('scope:options', type) as { scope?: number } | undefined;
  const isInjectable = ownMetadataOf('__injectable__', type) !== undefined;
  if (parameters.length === 0 && injected.length === 0 && !options && !isInjectable) return undefined;
  return {
    parameters,
    properties: injected.map(({ key, type }) => [key, { ...toMark(type), isOptional: optional.includes(key) }]),
    lifetime: options || isInjectable ? LIFETIMES[options?.scope ?? 0] : undefined,
  };
}
