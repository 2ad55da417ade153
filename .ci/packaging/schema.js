// Compiles the config schema to plain code, so that users do not install Ajv.
const { compileFunction } = require('node:vm');
const { Ajv } = require('ajv');
const standaloneCode = require('ajv/dist/standalone');
const { buildSync, transformSync } = require('esbuild');
const { compiled } = require('./entries.js');

function exportsOf(specifier) {
  const stdin = { contents: `export * from '${specifier}';`, resolveDir: compiled };
  const { outputFiles } = buildSync({ stdin, bundle: true, format: 'cjs', packages: 'external', write: false });
  const module = { exports: {} };
  compileFunction(outputFiles[0].text, ['module', 'require'])(module, require);
  return module.exports;
}

function loadSchema() {
  return exportsOf('./config/validate/schema.js').SCHEMA;
}

/** The code that is published in the place of lib/config/validate/validator.ts. */
function validatorCode(schema) {
  const { AJV_OPTIONS } = exportsOf('./config/validate/validator.js');
  const ajv = new Ajv({ ...AJV_OPTIONS, code: { source: true, esm: true } });
  const { code } = transformSync(standaloneCode(ajv, ajv.compile(schema)));
  if (code.includes('require(')) throw new Error("The schema has a keyword that needs Ajv's code at run time.");
  return code;
}

module.exports = { loadSchema, validatorCode };
