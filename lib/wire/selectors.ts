/** How an option names a type: `Name`, `Name<Arguments>` or `path/to/file.ts#Name`. */
import path from 'node:path';
import { relativePath } from '../files/relative-path.js';
import type { Catalog, ClassInfo } from './catalog.js';
import type { Term } from './terms.js';

export const squeeze = (text: string): string => text.replace(/\s/g, '');

export function partsOf(selector: string): { file: string | undefined; name: string } {
  const [, file, name] = /^(?:([^<]*)#)?(.*)$/s.exec(selector)!;
  return { file, name };
}

export function selects({ project }: Catalog, selector: string, term: Term): boolean {
  const { file, name } = partsOf(selector);
  if (name !== term.name && !(name.includes('<') && squeeze(name) === squeeze(term.label))) return false;
  if (file === undefined) return true;
  return path.resolve(project.cwd, file) === path.resolve(term.declaration!.getSourceFile().fileName);
}

/** `name` with the path of the file that declares the term. */
export function withPath({ project }: Catalog, term: Term, name: string): string {
  return `${relativePath(project.cwd, term.declaration!.getSourceFile().fileName)}#${name}`;
}

/** The shortest text that names this class and no other. */
export function selectorOf(catalog: Catalog, info: ClassInfo): string {
  const name = info.term.name!;
  const isShared = catalog.classes.some((other) => other !== info && other.term.name === name && !other.obstacle);
  return isShared ? withPath(catalog, info.term, name) : name;
}
