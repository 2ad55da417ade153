// Joins the compiled files into entry points and the chunks that they share.
const path = require('node:path');
const { rollup } = require('rollup');
const { commands, compiled, entryPoints } = require('./entries.js');
const { keepLazy, makeEager } = require('./lazy-loads.js');
const { quickStart } = require('./quick-start.js');
const { VENDORED, vendoredCode } = require('./vendor.js');

/** A Rollup plugin that gives other code for some modules, by their paths in the compiled folder. */
function replace(replacements) {
  const byPath = new Map(Object.entries(replacements).map(([name, code]) => [path.join(compiled, name), code]));
  return { name: 'replace', load: (file) => byPath.get(file) };
}

/** A Rollup plugin that leaves other packages as imports. `moved` has the paths of those that lie elsewhere. */
function leavePackages(moved = new Map()) {
  return {
    name: 'leave-packages',
    resolveId(specifier) {
      if (specifier.startsWith('.') || path.isAbsolute(specifier)) return null;
      return moved.has(specifier) ? { id: path.join(compiled, moved.get(specifier)), external: 'relative' } : false;
    },
  };
}

/** Puts all that `slotbox` itself needs in one chunk, so that loading it opens only that and the entry point. */
function coreChunk(file, { getModuleInfo }) {
  const needed = new Set(getModuleInfo(entryPoints.index).importedIds);
  for (const each of needed) for (const imported of getModuleInfo(each).importedIds) needed.add(imported);
  return needed.has(file) ? 'core' : undefined;
}

/** A user's bundler can leave out acorn, and classes with a static block, only with their whole file. */
function droppableChunk(file, { getModuleInfo }) {
  const name = path.relative(compiled, file);
  return getModuleInfo(file).importedIds.includes('acorn') || name === path.join('http', 'errors.js')
    ? name
    : undefined;
}

/** Names a chunk after a file in it, such as chunks/config-read-yaml.js. */
function chunkName({ name, facadeModuleId, moduleIds }) {
  if (name === 'core') return 'chunks/core.js';
  const source = path.relative(compiled, facadeModuleId ?? moduleIds.at(-1));
  return `chunks/${source.replace(/\.js$/, '').replaceAll(path.sep, '-')}.js`;
}

/** The code of each file, by its path. */
async function bundle(input, plugins, output) {
  const build = await rollup({
    input,
    plugins,
    treeshake: { moduleSideEffects: false },
    onwarn(warning) {
      // A spec looks for import cycles, and also sees those of types.
      if (!['CIRCULAR_DEPENDENCY', 'EMPTY_BUNDLE'].includes(warning.code)) throw new Error(warning.message);
    },
  });
  const generated = await build.generate({
    generatedCode: { preset: 'es2015', symbols: false },
    chunkFileNames: chunkName,
    onlyExplicitManualChunks: true,
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    ...output,
  });
  return Object.fromEntries(generated.output.map(({ fileName, code }) => [fileName, code]));
}

function bundleCommonJs(replacements) {
  return bundle({ ...entryPoints, ...commands }, [replace(replacements), leavePackages(), keepLazy(), quickStart()], {
    format: 'cjs',
    esModule: true,
    externalLiveBindings: false,
    manualChunks: coreChunk,
  });
}

async function bundleEsModules(replacements) {
  const vendored = new Map(VENDORED.map((name) => [name, `vendor/${name}.js`]));
  const files = await bundle(entryPoints, [replace(replacements), leavePackages(vendored), makeEager()], {
    format: 'es',
    manualChunks: (file, graph) => coreChunk(file, graph) ?? droppableChunk(file, graph),
  });
  for (const [name, file] of vendored) files[file] = vendoredCode(name);
  return files;
}

module.exports = { bundleCommonJs, bundleEsModules };
