import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of lib/, each with the other folders it is built on. */
const layers = {
  core: [],
  builders: ['core'],
  autowire: ['core', 'classes'],
  modules: ['core', 'builders', 'graph', 'marks'],
  files: ['core'],
  graph: ['core'],
  classes: ['core'],
  marks: [],
  testing: ['core', 'builders'],
  config: ['core', 'builders', 'autowire', 'files', 'graph'],
  inspect: ['core', 'graph', 'classes'],
  wire: ['core', 'files', 'graph'],
  http: ['core'],
  repository: ['core', 'marks'],
  cli: ['core', 'builders', 'modules', 'config', 'inspect', 'wire', 'files'],
};

/** These run in browsers too. */
const portable = ['core', 'builders', 'autowire', 'modules', 'inspect', 'testing', 'graph', 'classes', 'marks'];

function importRules(folder) {
  const forbidden = Object.keys(layers).filter((other) => other !== folder && !layers[folder].includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
      message: 'Imports point one way: see `layers` in eslint.config.mjs.',
    },
  ];
  if (folder !== 'core') {
    patterns.push({
      regex: '^(\\.\\./)+core/(?!(index|internal)\\.js$)',
      message: 'Use core/index.js or core/internal.js.',
    });
  }
  if (portable.includes(folder)) {
    patterns.push({
      regex: folder === 'autowire' ? '^(?!\\.|acorn$)' : '^[^.]',
      message: 'This entry point has no dependencies.',
    });
  }
  return { files: [`lib/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default [
  { ignores: ['dist', 'coverage', '.ci/tools/nodes', '**/node_modules', '**/.tmp'] },
  js.configs.recommended,
  ...tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      'no-eval': 'error',
      'no-new-func': 'error',
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  { files: ['**/*.js', '**/*.cjs', 'lib/config/**'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['lib/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['spec/**'],
    languageOptions: { globals: globals.mocha },
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-require-imports': 'off' },
  },
  ...Object.keys(layers).map(importRules),
];
