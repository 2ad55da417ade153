// Each folder in stored/ has what one release accepted or wrote. Never change one: add another for a new format.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { CachedCompilerContainerBuilder, CompilerContainerBuilder } from 'slotbox/config';
import { useProjects } from '../support/project.js';

const stored = path.join(__dirname, 'stored');

function assertContainer(c) {
  const { args, logger, double } = c['david'];
  expect(args.slice(0, 5)).to.deep.equal(['@David', 24, 179.2, true, { a: 1 }]);
  expect([args[5][0].args, logger.port, double(2), c.slot('david').isLocked, c['ada'] === c['ada']]).to.deep.equal([
    ['Ada'],
    80,
    4,
    true,
    false,
  ]);
}

for (const format of fs.readdirSync(stored)) {
  describe(`a file in ${format}`, () => {
    const project = useProjects();
    // The names end in .txt so that no tool reformats or lints them.
    const projectWith = (wanted: RegExp) =>
      project(
        Object.fromEntries(
          fs
            .readdirSync(path.join(stored, format), { recursive: true, encoding: 'utf8' })
            .filter((name) => name.endsWith('.txt') && (wanted.test(name) || name.startsWith('classes')))
            .map((name) => [
              name.slice(0, -'.txt'.length),
              fs.readFileSync(path.join(stored, format, name), 'utf8').replaceAll('\r\n', '\n'),
            ]),
        ),
      );

    it('still compiles, as a config', () => {
      assertContainer(new CompilerContainerBuilder(projectWith(/^components/).path('components.yml')).build());
    });

    it('still loads, as a cache with no config beside it', () => {
      const p = projectWith(/^cache/);
      assertContainer(
        new CachedCompilerContainerBuilder(p.path('components.yml'), { cacheDir: p.path('cache') }).build(),
      );
    });

    it('still runs, as a compiled module', () => {
      assertContainer(require(projectWith(/^container/).path('container.cjs')).build());
    });
  });
}
