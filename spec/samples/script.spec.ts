import { expect } from 'chai';
import { outputOf, runSample } from '../support/project.js';

describe('the script sample', () => {
  it('says hello', () => {
    expect(outputOf(runSample('script/main.mjs'))).to.equal(
      'David Smith says "Hello! My name is David Smith. I am 24 years old."\n',
    );
  });
});
