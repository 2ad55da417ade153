import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { installed } from '../package/installed.js';
import { otherNode, tool } from '../package/tools.js';
import { Folder, root, type Result } from '../support/project.js';

const tools = path.join(root, '.ci/tools/node_modules');

const FAILURE_OF = 'failureOf(check) { try { check(); } catch (error) { return error.message; } }';

/** Jest and Vitest take the same calls. */
const likeJest = (runner: string) => `
  afterEach(() => { ${runner}.restoreAllMocks(); });
  declareTests({
    test,
    mock: ${runner}.fn,
    returns: (method, value) => method.mockReturnValue(value),
    assertCalledWith: (method, ...args) => { expect(method).toHaveBeenCalledTimes(1); expect(method).toHaveBeenCalledWith(...args); },
    assertSame: (actual, expected) => expect(actual).toEqual(expected),
    spyOn: (c, name) => void ${runner}.spyOn(c, name),
    ${FAILURE_OF},
  });`;

const FILES = {
  'jest.test.js': `const declareTests = require('./shop.cjs'); ${likeJest('jest')}`,
  'vitest.test.mjs': `
    import { afterEach, expect, test, vi } from 'vitest';
    import declareTests from './shop.cjs'; ${likeJest('vi')}`,
  'mocha.test.js': `
    const { expect } = require('chai');
    const sinon = require('sinon');
    afterEach(() => sinon.restore());
    require('./shop.cjs')({
      test: it,
      mock: sinon.stub,
      returns: (method, value) => method.returns(value),
      assertCalledWith: sinon.assert.calledOnceWithExactly,
      assertSame: (actual, expected) => expect(actual).to.eql(expected),
      spyOn: (c, name) => void sinon.replace(c, name, sinon.fake()),
      ${FAILURE_OF},
    });`,
  'node.test.js': `
    const assert = require('node:assert/strict');
    const { afterEach, mock, test } = require('node:test');
    afterEach(() => mock.reset());
    require('./shop.cjs')({
      test,
      mock: mock.fn,
      returns: (method, value) => method.mock.mockImplementation(() => value),
      assertCalledWith: (method, ...args) => assert.deepEqual(method.mock.calls.map((call) => call.arguments), [args]),
      assertSame: assert.deepEqual,
      spyOn: (c, name) => void mock.getter(c, name),
      ${FAILURE_OF},
    });`,
};

/** Each test as its title, and why it failed if it did. */
type Outcome = [title: string, failure: string | undefined];

const jestReport = ({ stdout }: Result): Outcome[] =>
  JSON.parse(stdout).testResults[0].assertionResults.map((test) => [test.title, test.failureMessages[0]]);
const mochaReport = ({ stdout }: Result): Outcome[] =>
  JSON.parse(stdout).tests.map((test) => [test.title, test.err.stack]);
const tapReport = ({ stdout }: Result): Outcome[] =>
  [...stdout.matchAll(/^(not )?ok \d+ - (.*)\n((?: .*\n)*)/gm)].map(([, not, title, why]) => [title, not && why]);

describe('slotbox/testing', () => {
  let folder: Folder;
  before(() => {
    const read = (name) => fs.readFileSync(path.join(__dirname, 'runners', name));
    folder = new Folder({
      'package.json': '{}',
      ...FILES,
      'shop.cjs': read('shop.cjs'),
      'typed.mts': read('typed.mts'),
    });
    fs.cpSync(installed().path('node_modules/slotbox'), folder.path('node_modules/slotbox'), { recursive: true });
    fs.mkdirSync(folder.path('node_modules/@types'));
    const link = (from) => (name) =>
      fs.symlinkSync(path.join(from, name), folder.path('node_modules', name), 'junction');
    ['vitest', '@jest', '@types/jest', '@types/sinon'].forEach(link(tools));
    ['chai', 'sinon', '@types/node'].forEach(link(path.join(root, 'node_modules')));
  });
  after(() => folder.remove());

  const nodeTest = (version) => () =>
    tapReport(folder.run(otherNode(version), ['--test-reporter=tap', 'node.test.js']));
  const runners: Record<string, () => Outcome[]> = {
    Jest: () => jestReport(folder.node(tool('jest', 'jest'), '--json', '--no-cache', '--runInBand', 'jest.test.js')),
    Vitest: () => jestReport(folder.node(tool('vitest', 'vitest'), 'run', '--reporter=json', 'vitest.test.mjs')),
    'mocha with sinon': () =>
      mochaReport(folder.node(require.resolve('mocha/bin/mocha.js'), '--reporter=json', 'mocha.test.js')),
    'node:test of Node 20.19': nodeTest('oldest'),
    'node:test of a current Node': nodeTest('current'),
  };

  for (const [name, run] of Object.entries(runners)) {
    it(`works under ${name}, where a refused spy fails only its own test`, () => {
      const outcomes = run();

      expect(outcomes).to.have.length(7);
      for (const [title, failure] of outcomes) {
        expect(failure !== undefined, `${title}\n${failure}`).to.equal(title.endsWith('this test fails'));
      }
    }).timeout(120_000);
  }

  for (const compiler of ['typescript-5.9', 'typescript-7']) {
    it(`types the stand-ins with each runner's own mock functions under ${compiler}`, () => {
      const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'nodenext', target: 'esnext' };
      const tsconfig = { files: ['typed.mts'], compilerOptions: { ...compilerOptions, types: ['node', 'jest'] } };
      folder.write({ 'tsconfig.json': JSON.stringify(tsconfig) });

      expect(folder.node(tool(compiler, 'tsc'), '--pretty', 'false')).to.include({ stdout: '', status: 0 });
    }).timeout(120_000);
  }
});
