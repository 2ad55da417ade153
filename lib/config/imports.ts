/** What generated code takes from users' modules, and how that is loaded again on each start. */
import { ContainerError } from '../core/index.js';
import { DEFINE, isClass, metadataKey, quote } from '../core/internal.js';
import { exportAt, findModule, memberAt, type ModuleName } from './find-module.js';
import { mainExport } from './load-module.js';
import type { Loaded } from './node-modules.js';
import type { Origin } from './origin.js';
import { perform, type Steps } from './steps.js';
import type { Path } from './types.js';

/** A module, or a JavaScript config that holds a class, a function or an instance itself. */
export type Exporter = ModuleName | { config: string };

/** What the generated code depends on in an export, besides its being there. */
export type Trait = 'class' | 'decorated' | 'function' | 'other';

export interface Import {
  /** The position of its module in the list of exporters. */
  from: number;
  keys: Path;
  /** The method of it that is called, for a factory such as `Class.create`. */
  method?: string;
  /** The first component or slot that needs it. */
  id: string;
  trait: Trait;
}

export function traitOf(value: unknown): Trait {
  if (typeof value !== 'function') return 'other';
  if (!isClass(value)) return 'function';
  return (value as unknown as Record<symbol, Record<symbol, unknown> | undefined>)[metadataKey()]?.[DEFINE]
    ? 'decorated'
    : 'class';
}

export function labelOf(exporter: Exporter): string {
  return 'file' in exporter
    ? exporter.file
    : 'package' in exporter
      ? exporter.package
      : exporter.config || 'the config object';
}

function notFound(code: string, id: string, what: string): ContainerError {
  return new ContainerError(
    code,
    `Component ${quote(id)} needs ${what}, which is no longer there. ` +
      'Restore it, or correct the config and delete the cache.',
    { id },
  );
}

/** The value of each import. For a method, that is the object that has it. */
export function* loadImports(
  exporters: Exporter[],
  imports: Import[],
  origin: Origin,
): Steps<{ values: unknown[]; traitsHold: boolean }> {
  const loaded: Loaded[] = [];
  const values: unknown[] = [];
  let traitsHold = true;
  for (const { from, keys, method, id, trait } of imports) {
    const exporter = exporters[from];
    const { exports } = (loaded[from] ??= yield* loadExporter(exporter, id, origin));
    const value = 'config' in exporter ? memberAt(exports, keys) : exportAt(exports, keys);
    const used = method === undefined ? value : memberAt(value, [method]);
    if (used === undefined)
      throw notFound(
        'EXPORT_NOT_FOUND',
        id,
        `${quote([...keys, ...(method ? [method] : [])].join('.'))} from ${labelOf(exporter)}`,
      );
    traitsHold &&= traitOf(used) === trait;
    values.push(value);
  }
  return { values, traitsHold };
}

function* loadExporter(exporter: Exporter, id: string, origin: Origin): Steps<Loaded> {
  if ('config' in exporter) return { exports: mainExport((yield* origin.open(exporter.config)).exports) };
  const found = findModule(exporter, origin.folder);
  if (found === undefined) throw notFound('MODULE_NOT_FOUND', id, `the module ${labelOf(exporter)}`);
  return yield* perform(found);
}
