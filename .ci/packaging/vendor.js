// Copies dependencies into dist/esm, as self-contained ES modules with their licences.
const fs = require('node:fs');
const path = require('node:path');
const { buildSync } = require('esbuild');
const { root } = require('./entries.js');

/**
 * As published, each of these breaks a user's esbuild bundle for Node: yaml requires Node's modules, which fails in an
 * ES bundle; tinyglobby reads `import.meta.url`, which fails in a CommonJS one; and jsonc-parser hides its own files.
 */
const VENDORED = ['yaml', 'jsonc-parser', 'tinyglobby'];

function vendoredCode(name) {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: `export * from '${name}';`, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    mainFields: ['module', 'main'],
    external: ['fs', 'path', 'url'],
    // tinyglobby's folder walker makes a `require` only to look for an optional package, which it can do without.
    alias: { module: path.join(__dirname, 'no-require.mjs') },
    define: { 'import.meta.url': '""' },
    preserveSymlinks: true,
    metafile: true,
    write: false,
  });
  const folders = Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/[^/]+/.exec(file)?.[0] ?? []);
  return [...new Set(folders)].map(noticeOf).join('') + outputFiles[0].text;
}

function noticeOf(folder) {
  const read = (name) => fs.readFileSync(path.join(root, folder, name), 'utf8');
  const { name, version } = JSON.parse(read('package.json'));
  const licence = fs.readdirSync(path.join(root, folder)).find((file) => file.startsWith('LICENSE'));
  return `/*! ${name} ${version}\n\n${read(licence).trim()}\n*/\n`;
}

module.exports = { VENDORED, vendoredCode };
