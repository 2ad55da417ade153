// Builds dist/cjs, which Node loads for both `require` and `import` so that there is one copy of
// each class, and dist/esm, which bundlers pick through the "module" export condition.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');
const dist = path.join(root, 'dist');

function tsc(...args) {
  execFileSync(process.execPath, [require.resolve('typescript/lib/tsc.js'), '--noCheck', ...args], {
    cwd: root,
    stdio: 'inherit',
  });
}

fs.rmSync(dist, { recursive: true, force: true });
tsc();
tsc('--module', 'esnext', '--moduleResolution', 'bundler', '--declaration', 'false', '--outDir', 'dist/esm');
fs.writeFileSync(path.join(dist, 'esm', 'package.json'), '{ "type": "module", "sideEffects": false }\n');

// Editors get the very schema that validates configs.
const { SCHEMA } = require('../dist/cjs/config/validate/schema.js');
fs.writeFileSync(path.join(dist, 'config.schema.json'), `${JSON.stringify(SCHEMA, null, 2)}\n`);
