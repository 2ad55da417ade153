/** Names the contracts that the output exports. */
import path from 'node:path';
import { relativePath } from '../files/relative-path.js';
import { pushTo } from './catalog.js';
import { qualifiers } from './imports.js';
import { labelOf, type Service } from './model.js';
import type { Term } from './terms.js';
import { identifier, pascalCase } from './text.js';

export interface ContractName {
  /** What the output exports: `RepositoryOfUserContract`. */
  readonly exported: string;
  /** What messages and graphs show: `Repository<User>`. */
  readonly label: string;
}

function wordsOf({ kind, name, args, label }: Term): string {
  if (kind === 'array') return `${wordsOf(args[0])}List`;
  if (kind === 'union') return args.map(wordsOf).join('Or');
  if (kind !== 'named') return pascalCase(label);
  return args.length === 0 ? name! : `${name}Of${args.map(wordsOf).join('And')}`;
}

function baseName(service: Service): string {
  const without = service.kind === 'list' ? service.without : undefined;
  return wordsOf(service.term) + (without ? `For${wordsOf(without.term)}` : '');
}

function namedParts(term: Term): Term[] {
  return [...(term.kind === 'named' ? [term] : []), ...term.args.flatMap(namedParts)];
}

/**
 * Names the contracts. Where types share a name, all of them get words from their paths and none keeps the plain one,
 * so that a new file cannot quietly take over a name that the program imports.
 */
export function nameContracts(services: readonly Service[], out: string): Map<Service, ContractName> {
  const groups = new Map<string, Service[]>();
  for (const service of services) if (!service.isKey) pushTo(groups, baseName(service), service);
  const names = new Map<Service, ContractName>();
  for (const [base, group] of groups) {
    const words =
      group.length === 1
        ? [[]]
        : distinctWords(
            group.map(({ term }) => namedParts(term)),
            out,
          );
    group.forEach((service, i) =>
      names.set(service, {
        exported: identifier(`${words[i].map(pascalCase).join('')}${base}Contract`),
        label: words[i].length === 0 ? labelOf(service) : `${labelOf(service)} (${words[i].join('/')})`,
      }),
    );
  }
  return names;
}

/** For each type, as few words as tell it from the others, from the path of the first part in which they differ. */
function distinctWords(types: readonly Term[][], out: string): string[][] {
  const part = Math.max(
    0,
    types[0].findIndex(({ declaration }, i) => types.some((other) => other[i]?.declaration !== declaration)),
  );
  const paths = types.map((parts) => {
    const { declaration, name } = parts[part] ?? parts[0];
    return qualifiers(relativePath(path.dirname(out), declaration!.getSourceFile().fileName), name!);
  });
  for (let count = 1; ; count++) {
    const words = paths.map((each) => each.slice(0, count).reverse());
    if (new Set(words.map(String)).size === words.length || paths.every((each) => each.length <= count)) return words;
  }
}
