// One application, written for each library: modules of ten classes, a file each, and a main file that reads them all.
// A module has three layers. The first is built from the last layer of the module before, the others from its own.
const LAYERS = [
  [0, 1, 2, 3],
  [4, 5, 6],
  [7, 8, 9],
];

const range = (length) => [...Array(length).keys()];
const idOf = ([module, n]) => `s${module}_${n}`;
const classOf = ([module, n]) => `C${module}_${n}`;

function dependenciesOf([module, n]) {
  const layer = LAYERS.findIndex((members) => members.includes(n));
  if (layer === 0 && module === 0) return [];
  const [from, below] = layer === 0 ? [module - 1, LAYERS.at(-1)] : [module, LAYERS[layer - 1]];
  return [n, n + 1].map((pick) => [from, below[pick % below.length]]);
}

const layersOf = (module) => LAYERS.map((members) => members.map((n) => [module, n]));
const servicesOf = (module) => layersOf(module).flat();
const idList = (service) => dependenciesOf(service).map((dependency) => `'${idOf(dependency)}'`);
const fieldsOf = (service) => dependenciesOf(service).map((other) => `readonly ${idOf(other)}: ${classOf(other)}`);

const positional = (service) => `constructor(${fieldsOf(service).join(', ')}) {}`;

const defineModule = (definitionOf) => ({
  imports: (m) =>
    `import { defineModule } from 'slotbox';${m > 0 ? `import { module${m - 1} } from './m${m - 1}.js';` : ''}`,
  module: (m) =>
    `export const module${m} = defineModule('m${m}')${m > 0 ? `.needs(module${m - 1})` : ''}${layersOf(m)
      .map((layer) => `\n  .share({ ${layer.map((one) => `${idOf(one)}: ${definitionOf(one)}`).join(', ')} })`)
      .join('')};`,
  main: (modules) => `import { ModularContainerBuilder } from 'slotbox';
const c = new ModularContainerBuilder([${modules.map((m) => `module${m}`)}]).build();`,
  read: (id) => `c.${id}`,
});

const LIBRARIES = {
  classes: { members: positional },
  inject: {
    ...defineModule(classOf),
    members: (service) => `static inject = [${idList(service).join(', ')}] as const; ${positional(service)}`,
  },
  factories: {
    ...defineModule((one) => `(c) => new ${classOf(one)}(${dependenciesOf(one).map((other) => `c.${idOf(other)}`)})`),
    members: positional,
  },
  // Its modules are functions written in place, as its README advises: a named one must spell out all that is before it.
  inferdi: {
    members: positional,
    exported: (m) => servicesOf(m).map(classOf),
    main(modules) {
      const register = (one) => `.registerClass('${idOf(one)}', ${classOf(one)}, [${idList(one)}])`;
      const uses = modules.map((m) => `\n  .use((c) => c${servicesOf(m).map(register).join('')})`);
      return `import { Container } from '@inferdi/inferdi';\nconst c = new Container()${uses.join('')};`;
    },
    read: (id) => `c.get('${id}')`,
  },
  awilix: {
    members: positional,
    imports: () => `import { asClass } from 'awilix';`,
    module: (m) =>
      `export const module${m} = { ${servicesOf(m).map((one) => `${idOf(one)}: asClass(${classOf(one)}).singleton()`)} };`,
    main: (modules) => `import { createContainer } from 'awilix';
const c = createContainer({ injectionMode: 'CLASSIC' })${modules.map((m) => `\n  .register(module${m})`).join('')};`,
    read: (id) => `c.cradle.${id}`,
  },
};

function moduleFile(library, m) {
  const classes = servicesOf(m).map(
    (one) => `export class ${classOf(one)} { ${library.members(one)} is${classOf(one)}(): boolean { return true; } }`,
  );
  const below =
    m > 0
      ? `import type { ${layersOf(m - 1)
          .at(-1)
          .map(classOf)} } from './m${m - 1}.js';`
      : '';
  return [library.imports?.(m), below, ...classes, library.module?.(m)].join('\n');
}

function mainFile(library, modules) {
  if (!library.main)
    return range(modules)
      .map((m) => `import './m${m}.js';`)
      .join('\n');
  const services = range(modules).flatMap(servicesOf);
  return [
    ...range(modules).map((m) => `import { ${library.exported?.(m) ?? `module${m}`} } from './m${m}.js';`),
    library.main(range(modules)),
    ...services.map((one) => `${library.read(idOf(one))}.is${classOf(one)}();`),
    // A library whose types had given up, and turned to `any`, would otherwise look fast.
    '// @ts-expect-error',
    `${library.read(idOf(services.at(-1)))}.is${classOf(services[0])}();`,
  ].join('\n');
}

/** The files of the application with this many modules, by name. */
export function program(name, modules) {
  const library = LIBRARIES[name];
  const files = range(modules).map((m) => [`m${m}.ts`, moduleFile(library, m)]);
  return { ...Object.fromEntries(files), 'main.ts': mainFile(library, modules) };
}
