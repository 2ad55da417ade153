import path from 'node:path';
import { expect } from 'chai';
import { buildSync, type BuildOptions } from 'esbuild';
import { outputOf } from '../support/project.js';
import { entryPoints, installed, portableEntryPoints } from './installed.js';

/** Bundles `contents` for a browser. `files` are those that left code in the bundle, from node_modules on. */
function bundle(contents: string, options: BuildOptions = {}) {
  const { dir } = installed();
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: dir },
    absWorkingDir: dir,
    bundle: true,
    format: 'esm',
    logLevel: 'silent',
    ...options,
    write: false,
    metafile: true,
  });
  const inputs = Object.entries(Object.values(metafile!.outputs)[0].inputs).filter(
    ([file, { bytesInOutput }]) => bytesInOutput > 0 && file !== '<stdin>',
  );
  return { code: outputFiles![0].text, files: inputs.map(([file]) => path.posix.relative('node_modules', file)) };
}

describe('the package in a bundler', () => {
  for (const name of entryPoints) {
    it(`gives ES modules for ${name}`, () => {
      const { files } = bundle(`export * from '${name}';`, {
        platform: portableEntryPoints.includes(name) ? 'browser' : 'node',
        external: ['kysely'],
      });
      const own = files.filter((file) => file.startsWith('slotbox/dist/'));

      expect(own).to.have.length.above(0);
      expect(own.filter((file) => !file.startsWith('slotbox/dist/esm/'))).to.deep.equal([]);
    });
  }

  for (const condition of ['module', 'workerd', 'worker']) {
    it(`gives ES modules to a build whose only condition is ${condition}`, () => {
      const { files } = bundle("export { Container } from 'slotbox';", {
        platform: 'neutral',
        conditions: [condition],
      });

      expect(files).to.deep.equal(['slotbox/dist/esm/chunks/core.js']);
    });
  }

  for (const [name, without, reader] of [
    ['slotbox/autowire', 'autowire', 'parameterNames'],
    ['slotbox/http', 'honoScope', 'createRouter'],
  ]) {
    it(`bundles acorn for ${reader}, and leaves it out for ${without}`, () => {
      const hasAcorn = (exported: string) =>
        bundle(`export { ${exported} } from '${name}';`).files.some((file) => file.startsWith('acorn/'));

      expect([hasAcorn(reader), hasAcorn(without)]).to.deep.equal([true, false]);
    });
  }

  it('leaves nothing of imports that are not used', () => {
    const imports = entryPoints.map((name, i) => `import * as unused${i} from '${name}';`);

    expect(bundle(imports.join('\n'), { platform: 'node', external: ['kysely'] }).files).to.deep.equal([]);
  });

  it('leaves out what a program with only Container does not use', () => {
    const { code, files } = bundle(
      "import { Container } from 'slotbox'; console.log(new Container({ a: () => 'built' }).a);",
    );

    expect(files).to.deep.equal(['slotbox/dist/esm/chunks/core.js']);
    expect(code).not.to.match(/function (readOnly|contract|tagged)\b|(Bootstrap|Modular)ContainerBuilder =/);
    expect(outputOf(installed().write({ 'bundle.mjs': code }).node('bundle.mjs'))).to.equal('built\n');
  });

  it('bundles one copy for require and import', () => {
    const { code } = bundle(
      "import { Container } from 'slotbox'; console.log(Container === require('slotbox').Container);",
    );

    expect(outputOf(installed().write({ 'bundle.mjs': code }).node('bundle.mjs'))).to.equal('true\n');
  });
});
