/** The words and colours that the drawn formats share. Every mark is also a word, so a picture needs no legend. */
import { cached } from '../../core/internal.js';
import type { Arrow, Box, Picture } from '../picture.js';
import { printable } from '../text.js';

export const PALETTE = {
  shared: { fill: '#e3edfb', stroke: '#4a76b8' },
  fresh: { fill: '#e4f5e6', stroke: '#3f8f4f' },
  scoped: { fill: '#fdf0d5', stroke: '#b8801f' },
  plain: { fill: '#ffffff', stroke: '#8a929c' },
  missing: { fill: '#fde3e1', stroke: '#c7362c' },
};

export const INK = '#1f2933';

export interface Look {
  readonly id: string;
  readonly title: string;
  /** The lines below the title. */
  readonly notes: string[];
  readonly colour: keyof typeof PALETTE;
  /** Values and aliases are drawn apart from what is built. */
  readonly isBuilt: boolean;
  readonly isLocked: boolean;
}

const MAX_LABEL = 80;

function label(text: string): string {
  const line = printable(text);
  const characters = line.length > MAX_LABEL ? [...line] : [];
  return characters.length > MAX_LABEL ? `${characters.slice(0, MAX_LABEL - 1).join('')}…` : line;
}

const KIND_NOTES: Partial<Record<Box['kind'], string>> = {
  value: 'value',
  protected: 'value',
  alias: 'alias',
  fallback: 'from the fallback',
  scope: 'given to each scope',
  missing: 'missing',
};

function lookOf({ id, name, kind, className, lifetime, isLocked, isOpaque, plugin }: Box, isNeeded: boolean): Look {
  const isBuilt = kind === 'class' || kind === 'factory';
  const isAbsent = kind === 'missing' && !isNeeded;
  const marks = [
    isAbsent ? 'not defined' : (KIND_NOTES[kind] ?? lifetime),
    plugin,
    isLocked && 'locked',
    isOpaque && 'needs unknown',
  ]
    .filter(Boolean)
    .join(', ');
  return {
    id,
    title: label(name),
    notes: [className !== undefined && className !== name ? label(className) : '', marks].filter(Boolean),
    colour: kind === 'missing' && isNeeded ? 'missing' : (isBuilt || kind === 'scope') && lifetime ? lifetime : 'plain',
    isBuilt,
    isLocked: isLocked === true,
  };
}

/** The frame around the boxes of one module. */
export interface Group {
  readonly kind: 'module' | 'plugin';
  readonly name: string;
}

/** The boxes of each module, and under `undefined` those of none. */
export function looksByGroup({ nodes, edges }: Picture): Map<Group | undefined, Look[]> {
  const needed = new Set(edges.filter(({ isOptional }) => !isOptional).map(({ to }) => to));
  const groups = new Map<string, Group>();
  const looks = new Map<Group | undefined, Look[]>();
  for (const box of nodes) {
    const { module, plugin } = box;
    const kind = plugin ? 'plugin' : 'module';
    const group =
      module === undefined ? undefined : cached(groups, module, (): Group => ({ kind, name: label(module) }));
    cached(looks, group, () => []).push(lookOf(box, needed.has(box.id)));
  }
  return looks;
}

export function arrowLabel({ isOptional, isLazy, tag }: Arrow): string {
  return [isOptional && 'optional', isLazy && 'lazy', tag !== undefined && `tag ${label(tag)}`]
    .filter(Boolean)
    .join(', ');
}
