import { expect } from 'chai';
import { globSync } from 'tinyglobby';
import { root } from '../support/project.js';
import { typeErrors } from '../support/typecheck.js';

describe('the TypeScript samples', () => {
  it('compile with --strict against the built package', () => {
    const files = globSync('samples/**/*.{ts,mts,cts}', { cwd: root, absolute: true, ignore: ['**/node_modules/**'] });

    expect(files).to.have.length.above(0);
    expect(typeErrors(files).join('\n')).to.equal('');
  });
});
