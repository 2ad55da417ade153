/**
 * The parsers and other parts that only some configs need. A warm start loads none of them.
 * They are loaded with `require`, here and elsewhere in this folder, because `import()` would make build() async.
 */
export const lazily = {
  json: () => require('./read/json.js') as typeof import('./read/json.js'),
  yaml: () => require('./read/yaml.js') as typeof import('./read/yaml.js'),
  scriptPositions: () => require('./read/script-positions.js') as typeof import('./read/script-positions.js'),
  functions: () => require('./validate/function.js') as typeof import('./validate/function.js'),
  autowire: () => require('../autowire/index.js') as object,
  glob: () => require('tinyglobby') as typeof import('tinyglobby'),
};
