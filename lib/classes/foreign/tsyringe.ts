/** Reads the metadata that tsyringe's decorators leave. They go only on a constructor's parameters. */
import type { Class } from '../../core/index.js';
import { hasMethods } from '../../core/internal.js';
import { ownMetadataOf } from '../metadata.js';
import { byPosition, type Mark, type Marks } from './marks.js';

interface Descriptor {
  token: unknown;
  multiple?: boolean;
  isOptional?: boolean;
  transform?: unknown;
}

function toMark(stored: unknown): Mark {
  // Older versions store the token of a plain @inject by itself.
  const isDescriptor = typeof stored === 'object' && stored !== null && 'token' in stored;
  const { token, multiple, isOptional, transform } = (isDescriptor ? stored : { token: stored }) as Descriptor;
  const isForward = hasMethods(token, 'createProxy', 'wrap');
  return {
    library: 'tsyringe',
    token: () => (isForward ? (token as { wrap(): unknown }).wrap() : token),
    isForward,
    isOptional,
    isList: multiple,
    unsupported: transform ? `@inject${multiple ? 'All' : ''}WithTransform` : undefined,
  };
}

export function tsyringeMarks(type: Class): Marks | undefined {
  const stored = ownMetadataOf('injectionTokens', type) as Record<number, unknown> | undefined;
  if (stored === undefined) return undefined;
  return { parameters: byPosition(Object.entries(stored).map(([i, each]) => [i, toMark(each)])), properties: [] };
}
