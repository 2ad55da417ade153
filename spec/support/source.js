// Specs import the public entry points by name. This points those names at lib/, so that specs,
// samples and generated code loaded in the mocha process all share one copy of the source.
const Module = require('node:module');
const path = require('node:path');

const lib = path.join(__dirname, '..', '..', 'lib');
const resolveFilename = Module._resolveFilename;

Module._resolveFilename = function (request, ...rest) {
  const entry = /^slotbox(\/[a-z]+)?$/.exec(request);
  return entry ? path.join(lib, entry[1] ?? '', 'index.ts') : resolveFilename.call(this, request, ...rest);
};
