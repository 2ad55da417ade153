/** Finds the module from which the output imports a declaration of the project, in its own package or a sibling. */
import path from 'node:path';
import type ts from 'typescript';
import { relativePath } from '../files/relative-path.js';
import type { Export, Exports } from './exports.js';
import type { Package } from './package.js';
import { isDeclarationFile, stemOf } from './paths.js';
import type { Project } from './project.js';
import type { Resolution } from './resolver.js';
import { importPaths } from './specifiers.js';
import { compareText } from './text.js';

export interface Location extends Export {
  readonly from: string;
}

/** How the program imports a sibling package. The output must do the same, or it would load classes twice. */
interface Access {
  /** The modules to import from. */
  readonly doors: readonly Resolution[];
  readonly isByName: boolean;
  /** Whether the program runs its built files, so that its sources must not be imported. */
  readonly isBuilt: boolean;
}

export class Locations {
  readonly #pathTo: (file: string) => string;
  readonly #access = new Map<Package, Access>();
  readonly #found = new Map<ts.Declaration, Location | undefined>();

  constructor(
    private readonly project: Project,
    private readonly exports: Exports,
  ) {
    this.#pathTo = importPaths(project);
  }

  /** Nothing if its file does not export the declaration, or its package does not. */
  find(declaration: ts.Declaration): Location | undefined {
    if (!this.#found.has(declaration)) this.#found.set(declaration, this.#locate(declaration));
    return this.#found.get(declaration);
  }

  #locate(declaration: ts.Declaration): Location | undefined {
    const exported = this.exports.find(declaration);
    if (!exported) return undefined;
    const file = declaration.getSourceFile().fileName;
    const relative = { ...exported, from: this.#pathTo(file) };
    const sibling = this.project.workspace.siblingOf(file);
    if (!sibling) return relative;

    const access = this.#accessTo(sibling);
    const atEntry = this.#behind(access.doors, declaration);
    if (atEntry?.meaning === exported.meaning) return atEntry;
    const atOwnFile = access.isByName ? this.#behind(this.#deepDoors(sibling, file), declaration) : undefined;
    return atOwnFile ?? (access.isBuilt ? atEntry : relative);
  }

  /** The first of the modules that exports the declaration, as a value if any does. */
  #behind(doors: readonly Resolution[], declaration: ts.Declaration): Location | undefined {
    const locations = doors.flatMap(({ specifier, module }) => {
      const file = this.project.program.getSourceFile(module.resolvedFileName);
      const exported = file && this.exports.ofFile(file).get(declaration);
      return exported ? { ...exported, from: specifier } : [];
    });
    return locations.find(({ meaning }) => meaning !== 'type') ?? locations[0];
  }

  #accessTo(sibling: Package): Access {
    if (!this.#access.has(sibling)) this.#access.set(sibling, this.#findAccess(sibling));
    return this.#access.get(sibling)!;
  }

  #findAccess(sibling: Package): Access {
    const { workspace, resolver } = this.project;
    const crossings = resolver.crossings.filter((crossing) => crossing.sibling === sibling);
    const namesIt = ({ specifier }: Resolution): boolean => `${specifier}/`.startsWith(`${sibling.name}/`);
    const fromHome = crossings.filter(({ importer }) => workspace.packageOf(importer) === workspace.home);
    const isByName = workspace.isLinked(sibling) && (fromHome.length === 0 || fromHome.some(namesIt));

    const doors = isByName ? this.#doorsByName(sibling, crossings.filter(namesIt)) : this.#doorsByPath(fromHome);
    const isBuilt = doors.some(({ built, module }) => built || isDeclarationFile(module.resolvedFileName));
    return { doors, isByName, isBuilt };
  }

  /** The package's entry points, then the other specifiers that the program uses and Node can follow. */
  #doorsByName(sibling: Package, crossings: readonly Resolution[]): Resolution[] {
    const { resolver } = this.project;
    const distinct = [...new Map(crossings.map((crossing) => [crossing.specifier, crossing])).values()];
    const used = distinct.flatMap((crossing) => {
      const direct = resolver.fromOutput(crossing.specifier);
      // Where the source of a built file is not known, an alias in "paths" may say what it is.
      return direct && isDeclarationFile(direct.module.resolvedFileName) ? crossing : (direct ?? []);
    });
    return [...resolver.entriesOf(sibling), ...used.sort((a, b) => compareText(a.specifier, b.specifier))];
  }

  /** The built files that the program imports by a path or an alias. */
  #doorsByPath(crossings: readonly Resolution[]): Resolution[] {
    return crossings.flatMap(({ built, module }) => (built ? { specifier: this.#pathTo(built), built, module } : []));
  }

  /** Imports of one built file, such as `@shop/tools/dist/scale.js`, or `@shop/tools/scale` by a wildcard. */
  #deepDoors(sibling: Package, file: string): Resolution[] {
    const { doors } = this.#accessTo(sibling);
    const partsOf = (each: string): string[] => relativePath(sibling.folder, each).split('/');
    const builtFolders = doors.flatMap(({ built }) => (built ? partsOf(path.dirname(built)).map(upToHere) : []));
    const tails = partsOf(stemOf(file)).map(fromHere).reverse();
    const extension = `.${/\.([cm])[jt]s$/.exec(file)?.[1] ?? ''}js`;

    const guesses = ['', ...new Set(builtFolders)]
      .flatMap((folder) => tails.map((tail) => path.posix.join(sibling.name, folder, tail)))
      .flatMap((stem) => [stem + extension, stem]);
    return guesses
      .flatMap((guess) => this.project.resolver.fromOutput(guess) ?? [])
      .filter(({ module, built }) => module.resolvedFileName === file && built !== undefined);
  }
}

function upToHere(_part: string, index: number, parts: string[]): string {
  return parts.slice(0, index + 1).join('/');
}

function fromHere(_part: string, index: number, parts: string[]): string {
  return parts.slice(index).join('/');
}
