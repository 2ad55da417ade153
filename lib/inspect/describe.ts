/** `describe`: each slot as plain data. */
import type { Class, Key, ReadOnlyContainer } from '../core/index.js';
import { factsOf, handleOf, isBuilt, nameOf, scopeFactsOf, slotsOf, type Handle } from '../core/internal.js';
import { PluginSurveys } from './exports.js';
import { Survey, type Node } from './survey.js';
import type { SlotDescription } from './types.js';

/** Lists each slot of a container, a scope or a read-only view, in definition order. It builds nothing. */
export function describe(container: ReadOnlyContainer): SlotDescription[] {
  const viewer = handleOf(container, 'describe');
  const survey = new Survey(viewer);
  const plugins = new PluginSurveys(viewer);
  return [
    ...survey.defined.map((node) =>
      plugins.isExport(node) ? describeExport(survey, node, plugins) : describeNode(survey, node),
    ),
    ...emptyKeys(viewer).map((key) => describeRules(viewer, key)),
  ];
}

/** The plugin's definition, under the host's rules. */
function describeExport(survey: Survey, node: Node, plugins: PluginSurveys): SlotDescription {
  const alias = describeNode(survey, node);
  const exported = plugins.behind(node);
  if (exported === undefined) return { ...alias, isExport: true };
  const { kind, className, lifetime, isBuilt, extensions, dependencies } = describeNode(exported.survey, exported.node);
  const own = { kind, className, lifetime, isBuilt, dependencies };
  return { ...alias, ...own, extensions: alias.extensions + extensions, isExport: true };
}

function describeNode(survey: Survey, node: Node): SlotDescription {
  const facts = node.facts!;
  return Object.assign(describeRules(survey.viewer, node.key), {
    kind: facts.definition!.kind,
    className: classNameOf(node),
    lifetime: survey.lifetimeOf(node),
    isBuilt: isNodeBuilt(survey, node),
    extensions: facts.extensions.length,
    dependencies: node.isOpaque
      ? undefined
      : node.edges.map(({ key, isOptional, isLazy, tag }) => ({ key, isOptional, isLazy, tag })),
    module: facts.author?.id,
  });
}

export function classNameOf({ facts }: Node): string | undefined {
  return facts?.definition!.kind === 'class' ? nameOf(facts.definition!.source as Class) : undefined;
}

function isNodeBuilt(survey: Survey, node: Node): boolean {
  // The core would follow a plain alias by itself, but it has autowiring define the target on the way.
  const { slot, facts } = node.facts!.extensions.length > 0 ? node : survey.endOf(node);
  if (slot === undefined || (facts!.definition!.kind === 'alias' && facts!.extensions.length === 0)) return false;
  return isBuilt(slot, survey.viewer.scope);
}

function describeRules(viewer: Handle, key: Key): SlotDescription {
  const rules = viewer.rules(key);
  const lock = rules.find((each) => each.lock)?.lock;
  return {
    key,
    kind: 'empty',
    className: undefined,
    lifetime: undefined,
    isBuilt: false,
    isLocked: lock !== undefined,
    lockedBy: lock?.author?.id,
    restrictions: rules.flatMap(({ restrictions }) => restrictions.map(({ description }) => `must ${description}`)),
    tags: [...new Set(rules.flatMap(({ tags }) => tags))],
    extensions: 0,
    dependencies: [],
    module: undefined,
  };
}

/** The keys that have rules but no definition. */
function emptyKeys(viewer: Handle): Key[] {
  const keys = new Set<Key>();
  for (const scope of viewer.scope.lineage()) {
    const { depth } = scopeFactsOf(scope);
    for (const { key, definition, rules } of slotsOf(scope).map(factsOf)) {
      const hasRules = rules.lock || rules.restrictions.length > 0 || rules.tags.length > 0;
      if (hasRules && definition === undefined && viewer.sees(key, depth) && viewer.find(key) === undefined)
        keys.add(key);
    }
  }
  return [...keys];
}
