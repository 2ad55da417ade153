/** Words the problem of a type with several implementations, with fixes that work as they are written. */
import { counted } from '../core/internal.js';
import type { Catalog, Instance } from './catalog.js';
import type { Choices } from './choices.js';
import { parametersOf } from './parameters.js';
import { isOwn } from './project.js';
import { selectorOf, withPath } from './selectors.js';
import { someTerm, type Term } from './terms.js';
import { shellWord } from './text.js';

export interface Ambiguity {
  readonly wanted: Term;
  readonly found: readonly Instance[];
  /** The class that asks, unless `--root` does. */
  readonly owner?: Instance;
  /** The parameter to bind, where the owner has the wanted type itself and so needs a choice of its own. */
  readonly parameter?: string;
}

const MOST_LISTED = 12;

export function describeAmbiguity(catalog: Catalog, choices: Choices, ambiguity: Ambiguity): string {
  const { wanted, found } = ambiguity;
  const lines = found
    .slice(0, MOST_LISTED)
    .map(({ term, info }) => `  ${term.label} (${catalog.project.problems.placeOf(info.node.name ?? info.node)})`);
  if (found.length > MOST_LISTED) lines.push(`  and ${found.length - MOST_LISTED} more`);
  const arePrimary = found.every(({ info }) => info.isPrimary);
  const rivals = choices.optionsThatChoose(wanted, found).map((option) => `--bind ${shellWord(option)}`);
  return [
    `${wanted.label} has ${counted(found.length, arePrimary ? 'primary implementation' : 'implementation')}:`,
    ...lines,
    rivals.length > 1 ? `Keep only one of ${rivals.join(', ')}.` : howToChoose(catalog, ambiguity, arePrimary),
    ...withoutTests(found),
  ].join('\n  ');
}

function howToChoose(catalog: Catalog, ambiguity: Ambiguity, arePrimary: boolean): string {
  const { wanted } = ambiguity;
  const option = `--bind ${shellWord(bindingFor(catalog, ambiguity))}`;
  // @primary does not count for a package's type, and would compete with that of a decorator.
  if (!isOwn(catalog.project, wanted.declaration!)) return `Pass ${option}.`;
  if (arePrimary) return `Keep @primary on only one, or pass ${option}.`;
  if (catalog.implementations(wanted).some(({ info }) => info.isPrimary)) return `Pass ${option}.`;
  return `Mark one /** @primary */, or pass ${option}.`;
}

function bindingFor(catalog: Catalog, ambiguity: Ambiguity): string {
  const { wanted, owner, parameter } = ambiguity;
  const { info } = safest(catalog, ambiguity);
  const chosen = selectorOf(catalog, info);
  if (owner && parameter) return `${selectorOf(catalog, owner.info)}.${parameter}=${chosen}`;
  const hasNamesake = catalog
    .supertypes(info.term)
    .some(({ name, declaration }) => name === wanted.name && declaration !== wanted.declaration);
  return `${hasNamesake ? withPath(catalog, wanted, wanted.label) : wanted.label}=${chosen}`;
}

/** The first candidate that is no test's, and does not trade the ambiguity for a loop or a captive. */
function safest(catalog: Catalog, { wanted, found, owner }: Ambiguity): Instance {
  const leadsBack = (term: Term): boolean => term.id === wanted.id || term.id === owner?.term.id;
  const isSafe = (candidate: Instance): boolean =>
    testEnding(candidate) === undefined &&
    !(owner?.info.lifetime === 'shared' && candidate.info.lifetime === 'scoped') &&
    !parametersOf(catalog, candidate).some(({ term }) => someTerm(term, leadsBack));
  return found.find(isSafe) ?? found[0];
}

function testEnding({ info }: Instance): string | undefined {
  return /\.(spec|test|mock)\.\w+$/.exec(info.node.getSourceFile().fileName)?.[0];
}

/** Advice on leaving out the test files among those that hold the candidates. */
function withoutTests(found: readonly Instance[]): string[] {
  const endings = [...new Set(found.flatMap((candidate) => testEnding(candidate) ?? []))];
  if (endings.length === 0) return [];
  const between = (mark: string): string => endings.map((ending) => `${mark}!**/*${ending}${mark}`).join(' ');
  // Windows knows only double quotes, in which an interactive bash or zsh takes "!" for its history.
  return [
    `To leave out the classes of tests, add ${between('"')} to the patterns. At a bash or zsh prompt: ${between("'")}`,
  ];
}
