import { expect } from 'chai';
import { outputOf, runSample } from '../support/project.js';

describe('the autowire sample', () => {
  it('feeds the dog', () => {
    expect(outputOf(runSample('autowire/main.ts'))).to.equal('Rex says Woof and then eats pork chops with Salt\n');
  });
});
