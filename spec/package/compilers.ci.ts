import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { Folder, root } from '../support/project.js';
import { entryPoints, installed } from './installed.js';
import { tool } from './tools.js';

const consumer = fs.readFileSync(path.join(__dirname, 'consumer.ts'), 'utf8');
const reexports = (names: string[]) => names.map((name, i) => `export * as entry${i} from '${name}';\n`).join('');

describe('the published types', () => {
  let project: Folder;
  before(() => {
    project = new Folder();
    fs.cpSync(installed().path('node_modules'), project.path('node_modules'), { recursive: true });
    for (const name of ['kysely', '@types/node']) {
      fs.mkdirSync(path.dirname(project.path('node_modules', name)), { recursive: true });
      fs.symlinkSync(path.join(root, 'node_modules', name), project.path('node_modules', name), 'junction');
    }
    project.write({
      'consumer.mts': consumer,
      'consumer.cts': consumer,
      'consumer.ts': consumer,
      'all.ts': reexports(entryPoints),
    });
  });
  after(() => project.remove());

  function compile(compiler: string, files: string[], options: object) {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      target: 'es2022',
      lib: ['es2022'],
      types: [],
      skipLibCheck: false,
      skipDefaultLibCheck: true,
      ...options,
    };
    project.write({ 'tsconfig.json': JSON.stringify({ files, compilerOptions }) });
    return project.node(tool(compiler, 'tsc'), '--pretty', 'false');
  }

  const CLEAN = { status: 0, stdout: '', stderr: '' };

  for (const compiler of ['typescript-5.0', 'typescript-5.9', 'typescript-7']) {
    it(`of the core compile with ${compiler} for import and require, with no other types installed`, () => {
      expect(compile(compiler, ['consumer.mts', 'consumer.cts'], { module: 'nodenext' })).to.deep.equal(CLEAN);
    });
  }

  it('of the core compile with typescript-5.0 under the resolution that ignores "exports"', () => {
    expect(compile('typescript-5.0', ['consumer.ts'], { module: 'commonjs', moduleResolution: 'node' })).to.deep.equal(
      CLEAN,
    );
  });

  for (const compiler of ['typescript-5.9', 'typescript-7']) {
    it(`of every entry point compile with ${compiler} for a bundler`, () => {
      expect(
        compile(compiler, ['consumer.ts', 'all.ts'], {
          module: 'esnext',
          moduleResolution: 'bundler',
          types: ['node'],
        }),
      ).to.deep.equal(CLEAN);
    });
  }
});
