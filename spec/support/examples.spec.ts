import { expect } from 'chai';
import { Examples } from './examples.js';
import { blocksOf, brokenLinks } from './markdown.js';
import { useProjects } from './project.js';

describe('the runner of documented examples', () => {
  const project = useProjects();
  let examples: Examples;
  beforeEach(() => {
    examples = new Examples();
  });
  afterEach(() => examples.project.remove());

  function take(...blocks: [info: string, code: string][]) {
    for (const block of blocksOf(blocks.map(([info, code]) => `~~~${info}\n${code}\n~~~\n`).join('\n')))
      examples.take(block);
  }

  it('accepts claims that hold, across files and languages', () => {
    take(
      ['ts file=lib/two.ts', 'export const two: number = 2;'],
      [
        'ts',
        `import { two } from './lib/two.js';
        [two]; // => [2]
        await Promise.resolve('// => 1'); // => '// => 1'
        JSON.parse('{'); // throws SyntaxError
        Promise.reject(new RangeError('too far')); // throws Error: too far
        console.log(two);`,
      ],
      ['text output', '2'],
      ['sh fails', 'npm ci && npm test\necho no >&2; exit 2'],
      ['text output', 'no'],
    );
    expect(examples.typeErrors()).to.deep.equal([]);
  });

  const faults: [what: string, info: string, code: string, message: string][] = [
    ['a wrong value', 'js', '1 + 1; // => 3', 'line 2 does not hold: expected 3, got 2'],
    ['a wrong value inside a try', 'cjs', 'try {\n1; // => 3\n} catch {}', 'expected 3, got 1'],
    ['a statement that does not throw', 'js', 'Promise.resolve(); // throws Error', 'did not throw'],
    ['another error', 'js', 'null.x; // throws RangeError', 'it threw TypeError'],
    ['another code', 'js', 'new URL(""); // throws TypeError OTHER_CODE', 'it threw TypeError'],
    ['a claim that is never reached', 'js', '() => {\n1; // => 1\n};', 'never reached'],
    ['a claim that follows no statement', 'js', '[1, // => 1\n];', 'must follow an expression statement'],
    ['a failing command', 'sh', 'false\ntrue', 'status 1'],
    ['a command that should fail', 'sh fails', 'true', 'marked "fails"'],
    ['a script that does not exist', 'sh', 'npm run nothing', 'npm run nothing failed'],
    ['an unknown language', 'yaml', 'a: 1', 'Cannot run a "yaml" block'],
    ['an unknown flag', 'js skip', '1;', 'Cannot run a "js skip" block'],
    ['output of nothing', 'text output', '1', 'must follow a block that ran'],
  ];
  for (const [what, info, code, message] of faults) {
    it(`refuses ${what}`, () => {
      expect(() => take([info, code])).to.throw(message);
    });
  }

  it('refuses other output', () => {
    expect(() => take(['sh', 'echo 1'], ['text output', '2'])).to.throw("expected '1' to equal '2'");
  });

  it('reports a type error at its line on the page', () => {
    take(['text', 'a'], ['ts', 'export const n: number = "1";']);
    expect(examples.typeErrors().join()).to.contain('example-5.mts(6,14)');
  });

  it('finds links to missing files and headings', () => {
    const docs = project({
      'a.md': '# A\n[1](b.md#the-lock-method) [2](b.md#no) [3](#a) [4](c.md) [5](https://example.com)',
      'b.md': '## The `lock()` method',
    });
    expect(brokenLinks(docs.path('a.md'))).to.deep.equal(['b.md#no', 'c.md']);
  });
});
