import { expect } from 'chai';
import { outputOf, runSample } from '../support/project.js';

describe('the plugin host sample', () => {
  it('runs the plugin that keeps to the rules, and says why it refuses the others', () => {
    expect(outputOf(runSample('plugin-host/main.mjs')).trimEnd().split('\n')).to.deep.equal([
      '[host] refused silencer: Cannot replace "logger": its slot is locked.',
      '[host] refused sloppy: "pageSize" must be of type integer, but got a string.',
      '[host] refused snoop: "secrets" is not defined. This view shows only the keys that it was given.',
      '[host] showing 50 rows',
      "[host] the host's page size is still 20",
    ]);
  });
});
