/** Finds what modules export, by the first declaration of each thing. */
import type ts from 'typescript';
import type { Project } from './project.js';

/** One way to reach a declaration from another module. */
export interface Export {
  readonly symbol: ts.Symbol;
  /** The exported name, then the members of namespaces. */
  readonly names: readonly string[];
  /** A class in `export type { … }` is only a type, and one in `export const A = class {}` only a value. */
  readonly meaning: 'type' | 'value' | 'both';
}

export class Exports {
  readonly #byModule = new Map<ts.Symbol, Map<ts.Declaration, Export>>();

  constructor(private readonly project: Project) {}

  ofFile(file: ts.SourceFile): ReadonlyMap<ts.Declaration, Export> {
    const module = this.project.checker.getSymbolAtLocation(file);
    return module ? this.ofModule(module) : new Map();
  }

  ofModule(module: ts.Symbol): ReadonlyMap<ts.Declaration, Export> {
    let found = this.#byModule.get(module);
    if (!found) {
      this.#byModule.set(module, (found = new Map()));
      this.#collect(module, [], found, new Set([module]));
    }
    return found;
  }

  /** How the file that declares something exports it. */
  find(declaration: ts.Declaration): Export | undefined {
    return this.ofFile(declaration.getSourceFile()).get(declaration);
  }

  #collect(
    module: ts.Symbol,
    outer: readonly string[],
    found: Map<ts.Declaration, Export>,
    seen: Set<ts.Symbol>,
  ): void {
    const { ts, checker } = this.project;
    const namespaces: [ts.Symbol, string[]][] = [];
    for (const exported of checker.getExportsOfModule(module)) {
      const names = [...outer, exported.name];
      let symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      let meaning: Export['meaning'] = exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)
        ? 'type'
        : 'both';
      const value = symbol.valueDeclaration;
      if (value && ts.isVariableDeclaration(value) && value.initializer && ts.isClassExpression(value.initializer)) {
        symbol = checker.getTypeOfSymbolAtLocation(symbol, value).symbol ?? symbol;
        meaning = 'value';
      }
      const declaration = symbol.declarations?.[0];
      if (!declaration) continue;
      if ((found.get(declaration)?.meaning ?? 'type') === 'type') found.set(declaration, { symbol, names, meaning });
      if (symbol.flags & ts.SymbolFlags.Module && !seen.has(symbol)) namespaces.push([symbol, names]);
    }
    for (const [symbol, names] of namespaces) this.#collect(symbol, names, found, seen.add(symbol));
  }
}
