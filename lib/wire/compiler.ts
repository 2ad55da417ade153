import { createRequire } from 'node:module';
import path from 'node:path';
import type ts from 'typescript';
import { ContainerError } from '../core/index.js';

export type Compiler = typeof ts;

const OLDEST_MAJOR = 5;

/** The compiler that `folder` has installed. TypeScript 7 has no `createProgram`, so its users add the 6.0 API beside it. */
export function loadCompiler(folder: string): Compiler {
  const own = load('typescript', folder);
  for (const compiler of [() => own, () => load('@typescript/typescript6', folder)]) {
    const found = compiler();
    if (typeof found?.createProgram === 'function' && parseInt(found.version!) >= OLDEST_MAJOR)
      return found as Compiler;
  }
  const message =
    own === undefined
      ? `slotbox wire needs the TypeScript compiler, and ${folder} has none.\n  Install it: npm install --save-dev typescript@6`
      : `slotbox wire cannot use the compiler API of TypeScript ${own.version}.\n  Install this beside it: npm install --save-dev @typescript/typescript6`;
  throw new ContainerError('COMPILER_MISSING', message);
}

function load(name: string, folder: string): Partial<Compiler> | undefined {
  const projectRequire = createRequire(path.join(folder, 'package.json'));
  try {
    return projectRequire(name);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'MODULE_NOT_FOUND' && message.includes(`'${name}'`)) return undefined;
    throw error;
  }
}
