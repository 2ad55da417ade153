// Points the name "kysely" at the folder in SLOTBOX_TEST_KYSELY, and prints the version that it then loads.
const fs = require('node:fs');
const Module = require('node:module');
const path = require('node:path');

const folder = process.env.SLOTBOX_TEST_KYSELY;
// A package can require itself by its name, whatever its folder is called.
const entry = Module.createRequire(path.join(folder, 'package.json')).resolve('kysely');
const resolveFilename = Module._resolveFilename;

Module._resolveFilename = function (request, ...rest) {
  return request === 'kysely' ? entry : resolveFilename.call(this, request, ...rest);
};

const [loaded] = require.resolve('kysely').split(`${path.sep}dist${path.sep}`);
console.log(`Kysely ${JSON.parse(fs.readFileSync(path.join(loaded, 'package.json'), 'utf8')).version}`);
