/** The names in the output's top-level scope, and the imports that bring them in. */
import path from 'node:path';
import type ts from 'typescript';
import type { Catalog } from './catalog.js';
import type { Export } from './exports.js';
import { isOwn } from './project.js';
import { specifiersIn } from './specifiers.js';
import type { Term } from './terms.js';
import { compareText, identifier, literal, pascalCase, propertyName } from './text.js';

/** Where the output gets a declaration from. A global has no `from`. */
interface Source extends Pick<Export, 'names' | 'meaning'> {
  readonly from?: string;
}

export class Imports {
  readonly #taken: Set<string>;
  readonly #globals = new Set<string>();
  readonly #modules = new Map<string, Map<string, { local: string; isValue: boolean }>>();
  readonly #sources = new Map<ts.Declaration, Source | undefined>();
  #packages: Map<string, ts.Symbol> | undefined;

  constructor(
    private readonly catalog: Catalog,
    reserved: readonly string[],
  ) {
    this.#taken = new Set(reserved);
  }

  /** Takes the first of `names` that is free, or else the last with a number. */
  claim(...names: string[]): string {
    let name = names.find((each) => !this.#taken.has(each));
    for (let number = 2; name === undefined || this.#taken.has(name); number++) name = `${names.at(-1)}${number}`;
    this.#taken.add(name);
    return name;
  }

  global(name: string): string {
    if (!this.#taken.has(name)) this.#globals.add(this.claim(name));
    return this.#globals.has(name) ? name : `globalThis.${name}`;
  }

  /** Whether the output can write the name of the term as a type. */
  canName(term: Term): boolean {
    const source = this.#source(term);
    return source !== undefined && (source.meaning !== 'value' || term.args.length === 0);
  }

  /** Imports a named term, and gives the text that refers to it. */
  use(term: Term, as: 'type' | 'value'): string {
    const {
      from,
      names: [name, ...members],
      meaning,
    } = this.#source(term)!;
    const text = [
      from === undefined
        ? this.global(name)
        : this.#import(from, name, members.length > 0 ? name : term.name!, as === 'value'),
      ...members,
    ].join('.');
    return as === 'type' && meaning === 'value' ? `${this.global('InstanceType')}<typeof ${text}>` : text;
  }

  /** Packages first, then the project's files. */
  lines(): string[] {
    const modules = [...this.#modules].sort(
      ([a], [b]) => Number(a.startsWith('.')) - Number(b.startsWith('.')) || compareText(a, b),
    );
    return modules.flatMap(([from, names]) =>
      [true, false].flatMap((wantsValue) => {
        const imported = [...names]
          .filter(([, { isValue }]) => isValue === wantsValue)
          .sort(([a], [b]) => compareText(a, b));
        const list = imported
          .map(([name, { local }]) => (name === local ? name : `${propertyName(name)} as ${local}`))
          .join(', ');
        const clause = imported.length === 1 && imported[0][0] === 'default' ? imported[0][1].local : `{ ${list} }`;
        return imported.length === 0 ? [] : [`import ${wantsValue ? '' : 'type '}${clause} from ${literal(from)};`];
      }),
    );
  }

  #import(from: string, name: string, preferred: string, isValue: boolean): string {
    const names = this.#modules.get(from) ?? new Map<string, { local: string; isValue: boolean }>();
    this.#modules.set(from, names);
    if (!names.has(name)) {
      const base = preferred === 'default' ? pascalCase(path.posix.parse(from).name) : preferred;
      names.set(name, {
        local: this.claim(...[base, `${pascalCase(qualifiers(from, base)[0] ?? '')}${base}`].map(identifier)),
        isValue,
      });
    }
    const imported = names.get(name)!;
    imported.isValue ||= isValue;
    return imported.local;
  }

  #source({ declaration, name }: Term): Source | undefined {
    if (!this.#sources.has(declaration!)) this.#sources.set(declaration!, this.#locate(declaration!, name!));
    return this.#sources.get(declaration!);
  }

  #locate(declaration: ts.Declaration, name: string): Source | undefined {
    const { project, exports, locations } = this.catalog;
    const location = isOwn(project, declaration) ? locations.find(declaration) : undefined;
    if (location) return location;
    const global = project.checker.resolveName(name, undefined, project.ts.SymbolFlags.Type, false);
    if (global?.declarations?.[0] === declaration) return { names: [name], meaning: 'type' };
    if (isOwn(project, declaration) && project.ts.isExternalModule(declaration.getSourceFile())) return undefined;
    // A package's files are not its public paths, so its type comes from a module that the sources import.
    this.#packages ??= this.#importedPackages();
    for (const [from, module] of this.#packages) {
      const found = exports.ofModule(module).get(declaration);
      if (found) return { ...found, from };
    }
    return undefined;
  }

  #importedPackages(): Map<string, ts.Symbol> {
    const { project } = this.catalog;
    const packages = new Map<string, ts.Symbol>();
    for (const specifier of project.sources.flatMap((file) => specifiersIn(project, file))) {
      const module =
        specifier.text.startsWith('.') || packages.has(specifier.text)
          ? undefined
          : project.checker.getSymbolAtLocation(specifier);
      if (module && this.#outputReaches(specifier, module)) packages.set(specifier.text, module);
    }
    return packages;
  }

  /** A sibling package may have dependencies and aliases that the output's package lacks. */
  #outputReaches(specifier: ts.StringLiteral, { valueDeclaration }: ts.Symbol): boolean {
    const { ts, workspace, resolver } = this.catalog.project;
    if (!workspace.siblingOf(specifier.getSourceFile().fileName)) return true;
    if (!valueDeclaration || !ts.isSourceFile(valueDeclaration)) return true;
    return resolver.fromOutput(specifier.text)?.module.resolvedFileName === valueDeclaration.fileName;
  }
}

/** The words of a path that tell one `name` from another, nearest first: `users` for `Store` in `users/store.ts`. */
export function qualifiers(file: string, name: string): string[] {
  const words = file
    .replace(/(\.d)?\.[cm]?[jt]sx?$/, '')
    .split('/')
    .reverse();
  return words.filter((word) => !['', 'index', name.toLowerCase()].includes(pascalCase(word).toLowerCase()));
}
