/** Gives the compiler its files: each parsed once in a session, and the old output as if it were empty. */
import path from 'node:path';
import type ts from 'typescript';
import type { Toolchain } from './compiler.js';
import { absolute, isInstalled } from './paths.js';
import type { Resolver } from './resolver.js';
import type { Session } from './session.js';

export interface HostSettings {
  readonly toolchain: Toolchain;
  readonly options: ts.CompilerOptions;
  readonly resolver: Resolver;
  readonly cwd: string;
  readonly out: string;
  readonly session: Session;
}

export function createHost({ toolchain, options, resolver, cwd, out, session }: HostSettings): ts.CompilerHost {
  const { ts, libraries } = toolchain;
  const host = ts.createCompilerHost(options);
  const libraryFolder = host.getDefaultLibLocation!();
  const projectSettings = JSON.stringify(options);
  const manifests = ts.createModuleResolutionCache(cwd, host.getCanonicalFileName, options);

  host.getCurrentDirectory = () => cwd;
  // Without this, the compiler reads a package.json again for each file, to learn its module format.
  host.getModuleResolutionCache = () => manifests;
  host.resolveModuleNameLiterals = (literals, _name, _reference, _options, file) =>
    literals.map((literal) => ({ resolvedModule: resolver.resolveImport(literal, file) }));

  host.getSourceFile = (name, how) => {
    const isOutput = absolute(name) === out;
    const isLibrary = name.startsWith(libraryFolder);
    const bundled = isLibrary ? libraries?.get(path.basename(name)) : undefined;
    // The new output must not depend on the old.
    const text = isOutput ? 'export {};' : (bundled ?? host.readFile(name));
    if (text === undefined) return undefined;
    const isPackage = isLibrary || isInstalled(name);
    if (!isPackage && !isOutput) session.files.add(name);

    const parsing = typeof how === 'object' ? { ...how } : { languageVersion: how };
    // Only the project's own comments hold tags, and those of declaration files are most of their text.
    if (isPackage) parsing.jsDocParsingMode = ts.JSDocParsingMode?.ParseForTypeErrors;
    const settings = `${parsing.languageVersion} ${isLibrary ? '' : `${parsing.impliedNodeFormat} ${projectSettings}`}`;
    const known = session.parsed.get(name);
    if (known?.settings === settings && known.file.text === text) return known.file;
    const file = ts.createSourceFile(name, text, parsing);
    session.parsed.set(name, { settings, file });
    return file;
  };
  return host;
}
