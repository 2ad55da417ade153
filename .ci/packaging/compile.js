// Runs tsc over lib/, into a folder that is kept so that the next build compiles only what has changed.
// esbuild would be quicker, but it renames classes, and their names show in errors.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { compiled, entryPoints, root } = require('./entries.js');

/** Writes an ES module and a declaration file for each source. It checks no types: `npm run typecheck` does that. */
function compile() {
  const args = [
    ['--noCheck', '--module', 'esnext', '--moduleResolution', 'bundler', '--outDir', compiled],
    ['--incremental', '--tsBuildInfoFile', path.join(compiled, 'tsbuildinfo')],
  ];
  execFileSync(process.execPath, [require.resolve('typescript/lib/tsc.js'), ...args.flat()], {
    cwd: root,
    stdio: 'inherit',
  });
}

/** The text of each declaration file that the entry points' types lead to, by its path in the compiled folder. */
function declarations() {
  const files = {};
  const wanted = new Set(Object.values(entryPoints));
  // The set grows while it is walked.
  for (const module of wanted) {
    const file = module.replace(/\.js$/, '.d.ts');
    const text = fs.readFileSync(file, 'utf8');
    files[path.relative(compiled, file)] = text;
    const code = text.replace(/\/\*\*.*?\*\//gs, '');
    for (const [, specifier] of code.matchAll(/\b(?:from |import[ (])['"](\.[^'"]+\.js)['"]/g)) {
      wanted.add(path.resolve(path.dirname(file), specifier));
    }
  }
  return files;
}

module.exports = { compile, declarations };
