import { expect } from 'chai';
import { outputOf, runSample } from '../support/project.js';

describe('the config sample', () => {
  for (const extension of ['json', 'yml', 'js']) {
    it(`prints David's greeting from components.${extension}`, () => {
      const [greeting, details] = outputOf(runSample('config/main.js', `samples/config/components.${extension}`)).split(
        '\n',
      );
      expect(greeting).to.equal('David Smith says "Hello! My name is David Smith. I am 24 years old."');
      expect(details).to.equal(
        `David Smith is 179.2 cm tall, lives in ${process.env.CITY ?? 'London'} and throws a ball.`,
      );
    });
  }

  it('gives one clear line for a file that is missing', () => {
    expect(runSample('config/main.js', 'samples/config/component.yml')).to.deep.equal({
      status: 1,
      stdout: '',
      stderr: 'samples/config/component.yml: There is no such file. Did you mean "components.yml"?\n',
    });
  });
});
