/** Finds a TypeScript compiler whose API can read the project: its own, or else a stand-in. */
import { createRequire } from 'node:module';
import path from 'node:path';
import type ts from 'typescript';
import { ContainerError } from '../core/index.js';

export type Compiler = typeof ts;

export interface Toolchain {
  /** The compiler that reads the sources. */
  readonly ts: Compiler;
  /** The project's own compiler, if that is TypeScript 4 or older and `ts` stands in for it. */
  readonly older?: Partial<Compiler>;
  /** Whether `ts` stands in for TypeScript 7 or later. */
  readonly isBehind?: boolean;
  /** The standard library by file name, for a compiler that does not have it on disk. */
  readonly libraries?: ReadonlyMap<string, string>;
}

/** What `@ts-morph/common` exports. */
interface BundledCompiler {
  readonly ts: Compiler;
  getLibFiles(): { fileName: string; text: string }[];
}

const OLDEST_MAJOR = 5;
const STAND_IN_MAJOR = 6;
/** It holds TypeScript 6 but no commands. A package that depends on `typescript` can take over the project's `tsc`. */
const ADVISED_STAND_IN = '@ts-morph/common@0.29';

export function loadToolchain(folder: string): Toolchain {
  const own = load<Partial<Compiler>>('typescript', folder);
  if (hasApi(own, OLDEST_MAJOR)) return { ts: own };

  const standIn = loadStandIn(folder);
  if (standIn && own === undefined) return standIn;
  if (standIn) return majorOf(own) < OLDEST_MAJOR ? { ...standIn, older: own } : { ...standIn, isBehind: true };

  const wanted = 'slotbox wire needs the compiler API of TypeScript 5 or 6';
  const message =
    own === undefined
      ? `${wanted}, and ${folder} has no compiler.\n  Install it: npm install --save-dev typescript@6`
      : `${wanted}, and this project has TypeScript ${own.version}.\n` +
        `  Install a stand-in, which leaves your tsc as it is: npm install --save-dev ${ADVISED_STAND_IN}`;
  throw new ContainerError('COMPILER_MISSING', message);
}

function loadStandIn(folder: string): Toolchain | undefined {
  const plain = load<Partial<Compiler>>('@typescript/typescript6', folder);
  if (hasApi(plain, STAND_IN_MAJOR)) return { ts: plain };
  const bundled = load<BundledCompiler>('@ts-morph/common', folder);
  if (!bundled || !hasApi(bundled.ts, STAND_IN_MAJOR)) return undefined;
  return { ts: bundled.ts, libraries: new Map(bundled.getLibFiles().map(({ fileName, text }) => [fileName, text])) };
}

function hasApi(compiler: Partial<Compiler> | undefined, oldestMajor: number): compiler is Compiler {
  return typeof compiler?.createProgram === 'function' && majorOf(compiler) >= oldestMajor;
}

function majorOf(compiler: Partial<Compiler> | undefined): number {
  return parseInt(compiler?.version ?? '');
}

/** A package as the project has it, if it does. One that `require` cannot enter gives its manifest, for the version. */
function load<T>(name: string, folder: string): T | undefined {
  const projectRequire = createRequire(path.join(folder, 'package.json'));
  try {
    return projectRequire(name);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const isMissing = code === 'MODULE_NOT_FOUND' && message.includes(`'${name}'`);
    if (!isMissing && code !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw error;
    return name.endsWith('/package.json') ? undefined : load(`${name}/package.json`, folder);
  }
}
