/** Compiles a config to the code that the cache holds. */
import path from 'node:path';
import type { Compiled } from './cache.js';
import type { Opened } from './generate/exporters.js';
import { generate } from './generate/install.js';
import { json } from './generate/literal.js';
import type { Import } from './imports.js';
import type { Origin } from './origin.js';
import { follow } from './paths.js';
import type { Steps } from './steps.js';
import { Model } from './validate/model.js';
import { slotboxVersion } from './version.js';

/** Compiles a config for the cache, and tells where the config wants that kept. */
export function* compile(
  origin: Origin,
  mayBePartial: boolean,
): Steps<Compiled & { root?: string; filename?: string }> {
  const model = yield* Model.read(origin, mayBePartial);
  const { top, body } = yield* generate(model);
  const { bindings } = top;
  const positions = new Map<Opened, number>();
  const imports = bindings.map(({ module, keys, method, id, trait }): Import => {
    if (!positions.has(module)) positions.set(module, positions.size);
    return { from: positions.get(module)!, keys, method, id, trait };
  });
  const table = (name: string, rows: unknown[]): string =>
    `exports.${name} = [\n${rows.map((row) => `  ${json(row)},\n`).join('')}];`;

  // The builder hands in slotbox and the imports, so that the code uses the builder's own copy wherever the cache lies.
  const code = [
    table(
      'exporters',
      [...positions.keys()].map(({ name }) => name),
    ),
    table('imports', imports),
    `exports.link = (${top.api.size > 0 ? `{ ${[...top.api].join(', ')} }` : 'slotbox'}, imports) => {`,
    bindings.map(({ name }, index) => `const ${name} = imports[${index}];`).join('\n'),
    ...top.declarations,
    `return function install(c) {\n${body}};`,
    '};\n',
  ]
    .filter(Boolean)
    .join('\n\n');

  const cache = model.main.at('cache');
  const root = cache.at('root').text;
  return {
    code,
    manifest: {
      slotbox: slotboxVersion(),
      sources: [...model.documents].map(([name, { fingerprint }]) => ({ name, fingerprint })),
      isPartial: model.isPartial,
      usesAutowire: top.api.has('autowire'),
      usesConfig: [...positions.keys()].some(({ name }) => 'config' in name),
    },
    root: root && path.resolve(origin.folder, follow('.', root)),
    filename: cache.at('filename').text,
  };
}
