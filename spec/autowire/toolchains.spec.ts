import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { outputOf, useProjects } from '../support/project.js';
import { compilerOptions } from '../support/typecheck.js';

const fixture = (name) => fs.readFileSync(path.join(__dirname, 'fixtures', `${name}.ts`), 'utf8');

describe('decorators, as built by', () => {
  const newProject = useProjects();

  function projectWith(names) {
    const files = Object.fromEntries(names.map((name) => [`${name}.ts`, fixture(name)]));
    return newProject({ ...files, 'main.ts': names.map((name) => `import './${name}.js';\n`).join('') });
  }

  for (const experimentalDecorators of [false, true]) {
    for (const useDefineForClassFields of [true, false]) {
      const mode = `${experimentalDecorators ? 'experimentalDecorators' : 'standard decorators'} and useDefineForClassFields ${useDefineForClassFields ? 'on' : 'off'}`;
      const common = experimentalDecorators ? ['members', 'parameters'] : ['members'];

      it(`tsc with ${mode}, compile strictly and inject`, () => {
        const names = experimentalDecorators ? [...common, 'metadata'] : common;
        const project = projectWith(names);
        const options = compilerOptions({
          experimentalDecorators,
          useDefineForClassFields,
          emitDecoratorMetadata: experimentalDecorators,
        });
        const program = ts.createProgram([project.path('main.ts')], options);
        expect(
          ts
            .getPreEmitDiagnostics(program)
            .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
        ).to.deep.equal([]);
        program.emit();
        expect(outputOf(project.node('main.js'))).to.equal(`${names.join('\n')}\n`);
      });

      it(`esbuild with ${mode}, inject from a bundle`, () => {
        const project = projectWith(common);
        const tsconfigRaw = { compilerOptions: { experimentalDecorators, useDefineForClassFields } };
        buildSync({
          absWorkingDir: project.dir,
          entryPoints: ['main.ts'],
          outfile: 'out.js',
          bundle: true,
          platform: 'node',
          target: 'es2022',
          tsconfigRaw,
        });
        expect(outputOf(project.node('out.js'))).to.equal(`${common.join('\n')}\n`);
      });
    }
  }
});

describe('a bundle', () => {
  const newProject = useProjects();

  /** Whether a bundle of these exports holds acorn, and whether running it defines `Symbol.metadata`. */
  function effectsOf(names) {
    const project = newProject({
      'main.js': `import { ${names} } from 'slotbox/autowire'; globalThis.used = [${names}]; console.log(typeof Symbol.metadata);`,
      // A new realm could have the symbol already, in a later Node.
      'run.js':
        'const own = Symbol; globalThis.Symbol = Object.assign((name) => own(name), { for: own.for, iterator: own.iterator, hasInstance: own.hasInstance, toStringTag: own.toStringTag }); require("./out.js");',
    });
    const { metafile } = buildSync({
      absWorkingDir: project.dir,
      entryPoints: ['main.js'],
      outfile: 'out.js',
      bundle: true,
      metafile: true,
    });
    const hasAcorn = Object.entries(metafile.outputs['out.js'].inputs).some(
      ([file, { bytesInOutput }]) => file.includes('/acorn/') && bytesInOutput > 0,
    );
    return { hasAcorn, definesMetadata: outputOf(project.node('run.js')) === 'symbol\n' };
  }

  it('has acorn only with parameterNames, and defines Symbol.metadata only with a decorator', () => {
    expect(effectsOf('autowire, injectInto, defaultContainer, ContainerAware')).to.deep.equal({
      hasAcorn: false,
      definesMetadata: false,
    });
    expect(effectsOf('autowire, parameterNames')).to.deep.equal({ hasAcorn: true, definesMetadata: false });
    expect(effectsOf('Singleton')).to.deep.equal({ hasAcorn: false, definesMetadata: true });
  });

  it('that is minified explains why names no longer match, and still follows static inject', () => {
    const project = newProject({
      'main.js': `
        import { Container } from 'slotbox';
        import { autowire, parameterNames } from 'slotbox/autowire';
        class Named { constructor(hostName) { this.host = hostName; } }
        class Listed extends Named { static inject = ['hostName']; }
        const c = new Container({ hostName: 'localhost' });
        autowire(c, { parameterNames });
        console.log(c.get(Listed).host);
        try { c.get(Named); } catch (error) { console.log(error.message); }`,
    });
    buildSync({ absWorkingDir: project.dir, entryPoints: ['main.js'], outfile: 'out.js', bundle: true, minify: true });
    expect(outputOf(project.node('out.js'))).to.match(/^localhost\n[^]*Minifiers rename parameters/);
  });
});
