// The graphs of the core's scenarios as TypeScript, wired in three ways.
import path from 'node:path';
import { buildSync } from 'esbuild';
import { graphs } from '../core/graphs.mjs';
import { createProject, node, WIRE } from './project.mjs';

/** Each is `[title, the core's graph, whether constructors ask for interfaces]`. */
export const scenarios = {
  chain: ['Chain of 10 fresh', 'chain', false],
  interfaces: ['The same, through interfaces', 'chain', true],
  wide: ['Fresh, 10 shared', 'wide', false],
  register: ['Register and read 100', 'register', false],
};

const upper = (id) => id.toUpperCase();

function classes(services, throughInterfaces, withInject) {
  return services
    .map(
      ({ id, needs, lifetime }) => `
    ${throughInterfaces ? `export interface Port${upper(id)} { ${needs.map((need) => `${need}: Port${upper(need)}`)} }` : ''}
    ${lifetime === 'fresh' ? '/** @scope prototype */' : ''}
    export class ${upper(id)} ${throughInterfaces ? `implements Port${upper(id)}` : ''} {
      ${withInject ? `static inject = [${needs.map((need) => (throughInterfaces ? `'${need}'` : upper(need)))}];` : ''}
      constructor(${needs.map((need) => `public ${need}: ${throughInterfaces ? 'Port' : ''}${upper(need)}`)}) {}
    }`,
    )
    .join('\n');
}

/** Writes `<dir>/<way>.cjs` for each way. It exports the classes and `build()`, which gives a function from a key to its service. */
export function prepare(dir, scenario) {
  const [, graph, throughInterfaces] = scenarios[scenario];
  const { services, reads } = graphs[graph]();
  const byId = new Map(services.map((service) => [service.id, service]));
  const make = (id) =>
    `new ${upper(id)}(${byId.get(id).needs.map((need) => (byId.get(need).lifetime === 'fresh' ? make(need) : need))})`;
  const shared = services.filter(({ lifetime }) => lifetime === 'shared').map(({ id }) => id);
  const keys = (keyOf) => `export const keys = [${reads.map(keyOf)}];`;
  // With no types at run time, `static inject` reaches an interface's class by an id.
  const injectKey = (id) => (throughInterfaces ? `'${id}'` : upper(id));
  const ways = {
    wire: `import { Container } from 'slotbox';
      import { wiring } from './out/wiring.js';
      import { ${reads.map(upper)} } from './src/app.js';
      export * from './src/app.js';
      ${keys(upper)}
      export function build() { const c = new Container(); wiring.install(c); return c.get; }`,
    inject: `import { Container } from 'slotbox';
      ${classes(services, throughInterfaces, true)}
      ${keys(injectKey)}
      export function build() {
        const c = new Container();
        ${services.map(({ id, lifetime }) => `c.set(${injectKey(id)}, ${lifetime === 'fresh' ? `c.factory(${upper(id)})` : upper(id)});`).join('\n')}
        return c.get;
      }`,
    hand: `${classes(services, throughInterfaces, false)}
      ${keys((_, i) => i)}
      export function build() {
        ${shared.map((id) => `const ${id} = ${make(id)};`).join('\n')}
        ${shared.includes(reads[0]) ? `const all = [${reads}]; return (i) => all[i];` : `return () => ${make(reads[0])};`}
      }`,
  };
  createProject(dir, {
    'src/app.ts': classes(services, throughInterfaces, false),
    ...Object.fromEntries(Object.entries(ways).map(([way, code]) => [`${way}.ts`, code])),
  });
  node(dir, WIRE);
  const entryPoints = Object.keys(ways).map((way) => path.join(dir, `${way}.ts`));
  buildSync({
    entryPoints,
    outdir: dir,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    external: ['slotbox'],
  });
}
