// The rules for how lib/ is laid out. Each takes the text of the files by their paths below lib/, and lists its breaches.
import path from 'node:path';
import ts from 'typescript';
import { findCycles } from '../../lib/graph/cycles.js';

export type Sources = Record<string, string>;

const MAX_COLUMNS = 120;

/** Lowest first. Each may import from itself and from those before it. */
const FLOORS = ['types', 'support', 'model', 'registry', 'instances', 'resolve', 'access', 'top'];

function specifierIn(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isExternalModuleReference(node)) return node.expression;
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) return node.argument.literal;
  if (!ts.isCallExpression(node)) return undefined;
  const isRequire = ts.isIdentifier(node.expression) && node.expression.text === 'require';
  return isRequire || node.expression.kind === ts.SyntaxKind.ImportKeyword ? node.arguments[0] : undefined;
}

/** All that a file imports in any way, types included: files by their paths below lib/, and packages by name. */
function importsOf(file: string, text: string): string[] {
  const found = new Set<string>();
  const visit = (node: ts.Node) => {
    const specifier = specifierIn(node);
    if (specifier && ts.isStringLiteralLike(specifier)) {
      const { text: name } = specifier;
      found.add(name.startsWith('.') ? path.posix.join(file, '..', name).replace(/\.js$/, '.ts') : name);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest));
  return [...found];
}

/** `undefined` for a file that is on no floor of the core. */
function floorOf(file: string): string | undefined {
  if (file === 'core/index.ts' || file === 'core/internal.ts') return 'top';
  return FLOORS.find((floor) => floor !== 'top' && file.startsWith(`core/${floor}/`));
}

export function importCycles(sources: Sources): string[] {
  const { cycles } = findCycles<string, string>({
    nodes: Object.keys(sources),
    edgesOf: (file) =>
      importsOf(file, sources[file]).filter((imported) => floorOf(file) !== 'types' || floorOf(imported) !== 'types'),
    targetOf: (imported) => (imported in sources ? imported : undefined),
  });
  return cycles.map((steps) => [...steps, steps[0]].map(({ node }) => node).join(' -> '));
}

export function longLines(sources: Sources): string[] {
  return Object.entries(sources).flatMap(([file, text]) =>
    text.split(/\r?\n/).flatMap((line, index) => ([...line].length > MAX_COLUMNS ? `${file}:${index + 1}` : [])),
  );
}

export function floorBreaches(sources: Sources): string[] {
  const core = Object.keys(sources).filter((file) => file.startsWith('core/'));
  return core.flatMap((file) => {
    const floor = floorOf(file);
    if (floor === undefined) return `${file} is on no floor`;
    const allowed: unknown[] = FLOORS.slice(0, FLOORS.indexOf(floor) + 1);
    return importsOf(file, sources[file])
      .filter((imported) => !allowed.includes(floorOf(imported)))
      .map((imported) => `${file} imports ${imported}`);
  });
}
