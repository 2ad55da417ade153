import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { installed } from '../package/installed.js';
import { otherNode, tool } from '../package/tools.js';
import { Folder, outputOf, root } from '../support/project.js';

const FILES = {
  'package.json': '{ "type": "module" }',
  'src/mailer.ts': 'globalThis.runs = (globalThis.runs ?? 0) + 1;\nexport class Mailer { sent: string[] = []; }',
  'src/clock.js': 'export default class Clock {}',
  'c.yml': 'components: [{ id: mailer, class: ./src/mailer.js#Mailer }, { id: clock, class: ./src/clock.js }]',
  'c.ts': `
    import Clock from './src/clock.js';
    import { Mailer } from './src/mailer.js';
    export default { components: [{ id: 'mailer', class: Mailer }, { id: 'clock', class: Clock }] };`,
};

const IMPORTS = `
  import { Container } from 'slotbox';
  import { CompilerContainerBuilder, loadClassesAsync } from 'slotbox/config';
  import Clock from './src/clock.js';
  import { Mailer } from './src/mailer.js';
  const judge = (c) => [c.mailer instanceof Mailer, c.clock instanceof Clock, globalThis.runs].join();`;

describe("a config's classes in an ES-module project", () => {
  let project: Folder;
  beforeEach(() => {
    project = new Folder(FILES);
    fs.cpSync(installed().path('node_modules'), project.path('node_modules'), { recursive: true });
  });
  afterEach(() => project.remove());

  for (const node of ['oldest', 'current'] as const) {
    const tsx = (main: string) =>
      project.write({ 'main.ts': main }).run(otherNode(node), [tool('tsx', 'tsx'), 'main.ts']);

    it(`are those that the program has imported, under tsx on the ${node} Node`, () => {
      const result = tsx(`${IMPORTS}
        for (const file of ['c.yml', 'c.yml']) console.log(judge(new CompilerContainerBuilder(file).build()));
        for (const file of ['c.yml', 'c.ts']) console.log(judge(await new CompilerContainerBuilder(file).buildAsync()));
        const c = new Container();
        await loadClassesAsync(c, 'src/*');
        console.log(judge(c));`);

      expect(outputOf(result)).to.equal('true,true,1\n'.repeat(5));
      expect(result.stderr).not.to.contain('SLOTBOX');
    });

    it(`are those that it imports later, or else there is a warning, under tsx on the ${node} Node`, () => {
      const main = (method: string) => `
        import { CompilerContainerBuilder } from 'slotbox/config';
        const c = await new CompilerContainerBuilder('c.yml').${method}();
        console.log(c.mailer instanceof (await import('./src/mailer.js')).Mailer);`;
      const built = tsx(main('build'));

      expect(outputOf(tsx(main('buildAsync')))).to.equal('true\n');
      expect(outputOf(built)).to.equal(built.stderr.includes('SLOTBOX_SECOND_COPY') ? 'false\n' : 'true\n');
    });
  }

  it('are those that a test imports, under Vitest with the import option', () => {
    fs.symlinkSync(path.join(root, '.ci/tools/node_modules/vitest'), project.path('node_modules/vitest'), 'junction');
    project.write({
      'c.test.ts': `${IMPORTS}
        import { expect, test } from 'vitest';
        const options = { import: (path) => import(path) };
        test.each(['c.yml', 'c.yml', 'c.ts'])('%s', async (file) => {
          expect(judge(await new CompilerContainerBuilder(file, options).buildAsync())).toBe('true,true,1');
        });
        test('loadClassesAsync', async () => {
          const c = new Container();
          await loadClassesAsync(c, 'src/*', options);
          expect(judge(c)).toBe('true,true,1');
        });`,
    });

    expect(outputOf(project.node(tool('vitest', 'vitest'), 'run'))).to.contain('4 passed');
  });
});
