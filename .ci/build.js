// Builds dist/cjs, which Node loads for both `require` and `import` so that there is one copy of each class,
// and dist/esm, which bundlers and browsers get.
const fs = require('node:fs');
const path = require('node:path');
const { bundleCommonJs, bundleEsModules } = require('./packaging/bundle.js');
const { compile, declarations } = require('./packaging/compile.js');
const { manifest, root } = require('./packaging/entries.js');
const { loadSchema, validatorCode } = require('./packaging/schema.js');

async function build() {
  compile();
  const schema = loadSchema();
  // These two modules work out at run time what the published package has ready.
  const replacements = {
    'config/validate/validator.js': validatorCode(schema),
    'config/version.js': `export const slotboxVersion = () => '${manifest.version}';\n`,
  };
  const folders = {
    cjs: { ...(await bundleCommonJs(replacements)), ...declarations() },
    esm: { ...(await bundleEsModules(replacements)), 'package.json': '{ "type": "module", "sideEffects": false }\n' },
    // Editors get the very schema that validates configs.
    '.': { 'config.schema.json': `${JSON.stringify(schema, null, 2)}\n` },
  };

  const dist = path.join(root, 'dist');
  fs.rmSync(dist, { recursive: true, force: true });
  for (const [folder, files] of Object.entries(folders)) {
    for (const [name, text] of Object.entries(files)) {
      const file = path.join(dist, folder, name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, text);
    }
  }
}

build().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
