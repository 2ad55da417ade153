/* eslint-disable @typescript-eslint/no-require-imports -- `import()` would make build() async */

/** What only a cold start or one format needs. A warm start loads none of it. */
export const lazily = {
  compiler: () => require('./compile.js') as typeof import('./compile.js'),
  validator: () => require('./validate/model.js') as typeof import('./validate/model.js'),
  json: () => require('./read/json.js') as typeof import('./read/json.js'),
  yaml: () => require('./read/yaml.js') as typeof import('./read/yaml.js'),
  scriptPositions: () => require('./read/script-positions.js') as typeof import('./read/script-positions.js'),
  functions: () => require('./validate/function.js') as typeof import('./validate/function.js'),
  autowire: () => require('../autowire/index.js') as object,
  glob: () => require('tinyglobby') as typeof import('tinyglobby'),
};
