// Runs the model test's random sequences on this build and on the last release, which is built from the history.
import { createRequire } from 'node:module';
import { expect } from 'chai';
import fc from 'fast-check';
import * as slotbox from 'slotbox';
import { outcome, perform, sequences, worldOf } from './random-operations.js';
import { tick } from './support.js';

const load = createRequire(__filename);

async function transcriptOf(library, steps, options) {
  const world = worldOf(library, options);
  const transcript: unknown[] = [];
  for (const step of steps) {
    const c = world.containers[step.where] ?? world.containers[0];
    // Else most sequences would spend their steps on a disposed container.
    if (step.verb === 'dispose' && step.where !== 0 && c === world.containers[0]) continue;
    // A change to a disposed container is DISPOSED before it is anything else. The release looked at locks first.
    const isChange = !['get', 'newInstance', 'createScope', 'dispose'].includes(step.verb);
    if (isChange && (await outcome(() => c.get(library.tagged('none')))).code) continue;
    transcript.push({ ...step, ...(await perform(c, step, world)), keys: c.keys(), printed: String(c) });
    if (step.recipe.style === 'async') await tick();
  }
  for (const c of world.containers.toReversed()) await c.dispose();
  return [...transcript, { disposed: world.disposed }];
}

describe('random operations on this build and on the release', () => {
  let release;
  before(function () {
    this.timeout(300_000);
    const { buildRelease, RELEASE } = load('../bench/core/release.mjs');
    buildRelease();
    release = load(RELEASE.entry);
  });

  const variants = {
    'a plain container': [sequences(), undefined],
    'async factories': [sequences('async'), undefined],
    lockOnUse: [sequences(), { lockOnUse: true }],
    'a fallback': [sequences('async'), { fallback: new Map([['a', { theirs: true }]]) }],
  } as const;

  for (const [name, [arbitrary, options]] of Object.entries(variants)) {
    it(`give the same results, error codes and order of disposal with ${name}`, async () => {
      const property = fc.asyncProperty(arbitrary, async (steps) => {
        const [ours, theirs] = [
          await transcriptOf(slotbox, steps, options),
          await transcriptOf(release, steps, options),
        ];
        // As JSON, since two promises are never equal.
        expect(JSON.stringify(ours, null, 1)).to.equal(JSON.stringify(theirs, null, 1));
      });
      await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 500) });
    });
  }
});
