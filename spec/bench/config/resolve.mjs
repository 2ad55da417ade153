// node resolve.mjs <scenario> <references | constant> <folder>
import { CompilerContainerBuilder } from '../../../dist/cjs/config/index.js';
import { runScenario } from '../core/scenarios.mjs';
import { report } from '../harness.mjs';

const [scenario, style, folder] = process.argv.slice(2);
const SCOPES = { shared: 'singleton', fresh: 'prototype', scoped: 'scoped' };

report(
  await runScenario(scenario, () => ({
    build(services) {
      const components = services.map(({ id, Class, needs, lifetime }) => ({
        id,
        class: Class,
        scope: SCOPES[lifetime],
        injections: { new: [...needs.map((need) => `@id: ${need}`), ...(style === 'constant' ? [1] : [])] },
      }));
      return new CompilerContainerBuilder({ components }, { baseDir: folder }).build();
    },
    reader: (c) => c.get,
    scope: (c) => c.createScope(),
    close: (scope) => scope.dispose(),
  })),
);
