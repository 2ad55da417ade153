// Makes the specs load other versions of the frameworks, from .ci/tools. SLOTBOX_TEST_PACKAGES maps names to aliases.
const Module = require('node:module');
const path = require('node:path');

// ts-node's resolver drops any hook that came before it.
require('ts-node/register');

const aliases = JSON.parse(process.env.SLOTBOX_TEST_PACKAGES);
const fromTools = Module.createRequire(path.join(__dirname, '..', '..', '.ci', 'tools', 'package.json'));
const used = new Set();
const resolveFilename = Module._resolveFilename;

Module._resolveFilename = function (request, parent, ...rest) {
  const [name, ...subpath] = request.split('/');
  // Hono 4.0 lacks this middleware, and runs a later version's.
  const isLacking = request === 'hono/body-limit' && aliases.hono === 'hono-oldest';
  if (isLacking || !Object.hasOwn(aliases, name) || !parent?.filename?.startsWith(__dirname))
    return resolveFilename.call(this, request, parent, ...rest);
  used.add(aliases[name]);
  return fromTools.resolve([aliases[name], ...subpath].join('/'));
};

process.on('exit', () => console.log(`Ran on ${[...used].sort().join(', ')}.`));
