/** Writes how a standalone module gets at the users' classes. */
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { relativePath } from '../../files/relative-path.js';
import { findPackage, parentIn } from '../find-module.js';
import { labelOf } from '../imports.js';
import { defaultExport, isEsModule, isTypeScript } from '../load-module.js';
import { importFrom } from '../node-modules.js';
import { asSpecifier, statOf } from '../paths.js';
import type { Path } from '../types.js';
import type { Opened } from './exporters.js';
import { access, json, nameOrString } from './literal.js';
import type { Binding, TopLevel } from './scope.js';

export interface Target {
  file: string;
  isTypeScript: boolean;
  /** Whether it runs as an ES module. TypeScript is written with `import` either way. */
  isModule: boolean;
}

export async function importStatements(
  top: TopLevel,
  target: Target,
): Promise<{ imports: string[]; constants: string[] }> {
  const groups = new Map<Opened, Binding[]>();
  for (const binding of top.bindings) {
    if (!groups.has(binding.module)) groups.set(binding.module, []);
    groups.get(binding.module)!.push({ ...binding, keys: keysInModule(binding) });
  }
  const folder = realFolder(path.dirname(target.file));
  const imports: string[] = [];
  const constants: string[] = [];
  for (const [module, bindings] of groups) {
    const specifier = specifierOf(module, folder, target);
    let holder: string | undefined;
    const whole = (): string => (holder ??= top.names.take(`${path.parse(labelOf(module.name)).name}Module`));
    if (!target.isModule && !target.isTypeScript) {
      const hasDefault = module.isUnchecked || isEsModule(module.exports);
      imports.push(`const ${whole()} = require(${json(specifier)});`);
      for (const { name, keys } of bindings)
        constants.push(
          `const ${name} = ${access(whole(), keys[0] === 'default' && !hasDefault ? keys.slice(1) : keys)};`,
        );
      continue;
    }
    const namespace = await namespaceOf(module, specifier, folder);
    const named = new Map<string, string>();
    const take = (exported: string, name: string): string => named.get(exported) ?? (named.set(exported, name), name);
    for (const { name, keys } of bindings) {
      const [first, ...rest] = keys as [string, ...Path];
      const isWrapped = namespace !== undefined && first === 'default' && isEsModule(namespace.default);
      let code: string;
      if (isWrapped) {
        // Node gives all the exports of compiled CommonJS as the default, while most bundlers unwrap them.
        const local = take('default', whole());
        code = access(`(${local}.default ?? ${local})`, rest);
      } else if (namespace === undefined || first in namespace) {
        code = access(
          named.get(first) ??
            take(first, rest.length === 0 ? name : first === 'default' ? whole() : top.names.take(first)),
          rest,
        );
      } else {
        // Node cannot see every export of a CommonJS module by name.
        code = access(take('default', whole()), keys);
      }
      if (code !== name) constants.push(`const ${name} = ${code};`);
    }
    const list = [...named].map(([exported, name]) =>
      exported === name ? name : `${nameOrString(exported)} as ${name}`,
    );
    imports.push(`import { ${list.join(', ')} } from ${json(specifier)};`);
  }
  return { imports, constants };
}

/** The keys of a value in a JavaScript config start at the config, which is mostly the default export. */
function keysInModule({ module, keys }: Binding): Path {
  return 'config' in module.name && defaultExport(module.exports) !== undefined ? ['default', ...keys] : keys;
}

/** What `import` sees of a module that was loaded with `require`. `undefined` means the same names. */
async function namespaceOf(
  { file, exports }: Opened,
  specifier: string,
  folder: string,
): Promise<Record<string, unknown> | undefined> {
  const isFile = specifier.startsWith('.');
  if (file !== undefined && (isTypeScript(file) || (isFile && types.isModuleNamespaceObject(exports))))
    return undefined;
  return (await importFrom(parentIn(folder), isFile ? pathToFileURL(file!).href : specifier)).exports as Record<
    string,
    unknown
  >;
}

/** Node resolves imports from where a file really is. The end of the path may not exist yet. */
function realFolder(folder: string): string {
  return statOf(folder) ? fs.realpathSync(folder) : path.join(realFolder(path.dirname(folder)), path.basename(folder));
}

function specifierOf({ name, file }: Opened, folder: string, target: Target): string {
  // A package keeps its name unless that would find something else from the output's folder, as with a vendor_dir.
  if ('package' in name && (file === undefined || findPackage(name.package, folder)?.file === file))
    return name.package;
  let specifier = asSpecifier(relativePath(folder, fs.realpathSync(file!)));
  if (target.isTypeScript && isTypeScript(specifier)) {
    // The compiler leaves an import as it is, so it must name what will be there at run time.
    const mayBeBare = !target.isModule && /\.tsx?$/.test(specifier) && !labelOf(name).endsWith('.js');
    specifier = specifier.replace(/\.([cm]?)tsx?$/, mayBeBare ? '' : '.$1js');
  }
  return target.isModule ? specifier.replace(/[%#?]/g, encodeURIComponent) : specifier;
}
