import type { Class, Key, ReadOnlyContainer } from '../core/index.js';
import { contextOf, nameOf, type Context } from '../core/internal.js';
import { Survey, type Node } from './survey.js';
import type { SlotDescription } from './types.js';

/** Lists each slot of a container, a scope or a read-only view, in definition order. It builds nothing. */
export function describe(container: ReadOnlyContainer): SlotDescription[] {
  const viewer = contextOf(container, 'describe');
  const survey = new Survey(viewer);
  return [
    ...survey.defined.map((node) => describeNode(survey, node)),
    ...emptyKeys(viewer).map((key) => describeRules(viewer, key)),
  ];
}

function describeNode(survey: Survey, node: Node): SlotDescription {
  const entry = node.entry!;
  return Object.assign(describeRules(survey.viewer, node.key), {
    kind: entry.definition!.kind,
    className: classNameOf(node),
    lifetime: survey.lifetimeOf(node),
    isBuilt: isBuilt(survey, node),
    extensions: entry.extensions.length,
    dependencies: node.isOpaque
      ? undefined
      : node.edges.map(({ key, isOptional, isLazy, tag }) => ({ key, isOptional, isLazy, tag })),
    module: entry.module,
  });
}

export function classNameOf({ entry }: Node): string | undefined {
  return entry?.definition!.kind === 'class' ? nameOf(entry.definition!.source as Class) : undefined;
}

function isBuilt(survey: Survey, node: Node): boolean {
  // The core would follow a plain alias by itself, but it has autowiring define the target on the way.
  const { entry } = node.entry!.extensions.length > 0 ? node : survey.endOf(node);
  if (entry === undefined || (entry.definition!.kind === 'alias' && entry.extensions.length === 0)) return false;
  return survey.viewer.isBuilt(entry);
}

function describeRules(viewer: Context, key: Key): SlotDescription {
  const rules = viewer.rules(key);
  const lock = rules.find(({ locked }) => locked);
  return {
    key,
    kind: 'empty',
    className: undefined,
    lifetime: undefined,
    isBuilt: false,
    isLocked: lock !== undefined,
    lockedBy: lock?.lockedBy,
    restrictions: rules.flatMap(({ restrictions }) => restrictions.map(({ description }) => `must ${description}`)),
    tags: [...new Set(rules.flatMap(({ tags }) => tags))],
    extensions: 0,
    dependencies: [],
    module: undefined,
  };
}

/** The keys that have rules but no definition. */
function emptyKeys(viewer: Context): Key[] {
  const keys = new Set<Key>();
  for (const { entries, depth } of viewer.store.lineage()) {
    for (const { key, definition, rules } of entries?.values() ?? []) {
      const hasRules = rules.locked || rules.restrictions.length > 0 || rules.tags.length > 0;
      if (hasRules && definition === undefined && viewer.sees(key, depth) && viewer.find(key) === undefined)
        keys.add(key);
    }
  }
  return [...keys];
}
