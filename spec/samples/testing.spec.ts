import { expect } from 'chai';
import { outputOf, run } from '../support/project.js';

describe('the testing sample', () => {
  for (const file of ['app.test.mjs', 'parts.test.mjs']) {
    it(`passes the tests of ${file} without the real mailer`, () => {
      const result = run(process.execPath, ['--test-reporter=tap', `samples/testing/${file}`], {
        env: { MAIL_URL: undefined },
      });

      expect(outputOf(result)).to.contain('# pass 3\n# fail 0\n');
    });
  }
});
