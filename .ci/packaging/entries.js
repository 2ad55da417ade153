// What there is to build, as package.json lists it. dist/cjs/modules/index.js comes from lib/modules/index.ts.
const path = require('node:path');
const manifest = require('../../package.json');

const root = path.join(__dirname, '..', '..');
/** Where lib/ is compiled to, file by file, before it is bundled. */
const compiled = path.join(root, '.tmp', 'build');

/** The compiled module behind each published file, by its name less the extension. */
function modulesOf(published) {
  const names = published.map((file) => path.posix.relative('dist/cjs', file));
  return Object.fromEntries(names.map((name) => [name.replace(/\.js$/, ''), path.join(compiled, name)]));
}

const entryPoints = modulesOf(Object.values(manifest.exports).flatMap((target) => target.default ?? []));
const commands = modulesOf(Object.values(manifest.bin));

module.exports = { commands, compiled, entryPoints, manifest, root };
