import { expect } from 'chai';
import { outputOf, useProjects } from '../support/project.js';

/** Each is code that makes a config of `n` items. They are the shapes that take the most memory for their size. */
const SHAPES = {
  'numbers.json': 'value(`[${times(() => 1)}]`)',
  'maps.json': 'value(`[${times((i) => `{"k${i}":1}`)}]`)',
  'numbers-beside-a-directive.json': 'value(`["@@",${times(() => 1)}]`)',
  'missing-references.json': 'value(`[${times(() => `"@id:b"`)}]`)',
  'repeated-keys.json': 'value(`{${times(() => `"a":1`)}}`)',
  'components.json': '`{"components":[${times((i) => `{"id":"a${i}","value":1}`)}]}`',
  'empty-components.json': '`{"components":[${times(() => "{}")}]}`',
  'function.json': 'value(`"@func:()=>[${times(() => "a")}]"`)',
  'cast.json': 'value(`"@json:[${times(() => "{}")}]"`)',
  'numbers.yml': 'value(`[${times(() => 1)}]`)',
  'maps.yml': 'value(`[${times(() => "{}")}]`)',
  'pairs.yml': 'value(`[${times(() => ":")}]`)',
  'errors.yml': 'value(`[${times(() => "")}]`)',
};

/** Shrinks the config until it is no longer refused, so the last one that it compiles is close to the limit. */
const program = (file: string) => `
  const { CompilerContainerBuilder } = require('slotbox/config');
  const value = (text) => '{"components":[{"id":"a","value":' + text + '}]}';
  let refusals = 0;
  for (let n = ${file.endsWith('.yml') ? 200_000 : 600_000}; ; n = Math.floor(n * 0.8), refusals++) {
    const times = (item) => Array.from({ length: n }, (_, i) => item(i)).join();
    require('node:fs').writeFileSync('${file}', ${SHAPES[file]});
    gc();
    try {
      new CompilerContainerBuilder('${file}').build();
    } catch (error) {
      if (error.code !== 'INVALID_CONFIG') throw error;
      if (error.message.includes('too many values for the memory')) continue;
    }
    console.log(JSON.stringify({ refusals, n }));
    break;
  }`;

describe('a config that is close to what a heap of 128 MB can hold', () => {
  const project = useProjects();
  const HEAP = ['--expose-gc', '--max-old-space-size=128', '--max-semi-space-size=64'];

  for (const file of Object.keys(SHAPES)) {
    it(`is compiled or refused, and does not end the process: ${file}`, () => {
      const { refusals, n } = JSON.parse(outputOf(project({ 'main.js': program(file) }).node(...HEAP, 'main.js')));

      expect(refusals).to.be.above(0);
      expect(n).to.be.above(10_000);
    }).timeout(180_000);
  }
});
