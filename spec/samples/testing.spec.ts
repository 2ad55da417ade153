import { expect } from 'chai';
import { outputOf, run } from '../support/project.js';

describe('the testing sample', () => {
  it('passes its tests without the real mailer', () => {
    const result = run(process.execPath, ['--test-reporter=tap', 'samples/testing/app.test.mjs'], {
      env: { MAIL_URL: undefined },
    });

    expect(outputOf(result)).to.contain('# pass 3\n# fail 0\n');
  });
});
