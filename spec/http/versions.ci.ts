import { expect } from 'chai';
import { otherNode } from '../package/tools.js';
import { outputOf, run } from '../support/project.js';

/** The devDependencies are the newest Express 5, Fastify 5 and Hono 4. These are the other ends of what the docs claim. */
const VERSIONS: Record<string, Record<string, string>> = {
  'Express 4.18.0, Fastify 5.0.0 and Hono 4.0.0': {
    express: 'express-4-oldest',
    fastify: 'fastify-oldest',
    hono: 'hono-oldest',
  },
  'the newest Express 4 and Hono 5': { express: 'express-4', hono: 'hono-5' },
  'Express 5.0.0': { express: 'express-oldest' },
};
const TOPICS = ['earlier-readers', 'guards', 'handlers', 'middleware', 'responses', 'scopes', 'servers', 'set-up'];
const SPECS = TOPICS.map((topic) => `spec/http/${topic}.spec.ts`);

describe('the specs of request scopes and routers', function () {
  this.timeout(300_000);

  for (const [title, aliases] of Object.entries(VERSIONS)) {
    it(`pass on ${title}`, () => {
      const options = { env: { SLOTBOX_TEST_PACKAGES: JSON.stringify(aliases) }, timeout: 300_000 };
      const mocha = [require.resolve('mocha/bin/mocha.js'), '--require', './spec/http/other-versions.js', ...SPECS];
      // Hono 5 needs Node 22.
      const node = aliases.hono === 'hono-5' ? otherNode('current') : process.execPath;
      const output = outputOf(run(node, mocha, options));
      expect(output).to.match(/\d{3} passing/);
      expect(output).to.include(`Ran on ${Object.values(aliases).sort().join(', ')}.`);
    });
  }
});
