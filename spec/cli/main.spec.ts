import { expect } from 'chai';
import { manifest, outputOf, useProjects } from '../support/project.js';

describe('the slotbox command', () => {
  const project = useProjects();

  it('prints its version and its help', () => {
    const p = project();
    for (const args of [['--version'], ['compile', '-v']])
      expect(outputOf(p.slotbox(...args))).to.equal(`${manifest.version}\n`);
    expect(outputOf(p.slotbox('--help'))).to.match(/^Usage: slotbox <command>[^]*\n {2}compile {2}/);
    expect(outputOf(p.slotbox('compile', '-h')))
      .to.contain('-o, --out <file>')
      .and.to.equal(outputOf(p.slotbox('help', 'compile')));
  });

  it('exits with 2 for wrong usage, and says what is wrong on stderr', () => {
    const p = project();
    const cases = {
      '': 'Usage: slotbox <command> [options]',
      complie: 'error: Unknown command "complie". Did you mean "compile"?',
      '--verison': 'error: Unknown option --verison. Did you mean "--version"?',
      compile: 'error: Missing <config>.',
      'compile a b': 'error: Unexpected argument "b".',
      'compile a --out': 'error: --out needs a value.',
      'compile a --out --check': 'error: --out needs a value.',
      'compile a --check=no': 'error: --check takes no value.',
      'compile a -o a.js --out=b.js': 'error: --out is given twice.',
    };
    for (const [line, message] of Object.entries(cases)) {
      const { status, stdout, stderr } = p.slotbox(...line.split(' ').filter(Boolean));
      expect([status, stdout, stderr.split('\n')[0]]).to.deep.equal([2, '', message]);
    }
  });

  it('colours only where it is asked to, and never under NO_COLOR', () => {
    const p = project();
    const isColoured = (env) =>
      p.run('node_modules/.bin/slotbox', ['nothing'], { env }).stderr.includes('\u001b[31merror:');
    expect(
      [{ NO_COLOR: undefined }, { NO_COLOR: undefined, FORCE_COLOR: '1' }, { NO_COLOR: '1', FORCE_COLOR: '1' }].map(
        isColoured,
      ),
    ).to.deep.equal([false, true, false]);
  });

  it('ends even if a module that it loaded keeps a timer', () => {
    const p = project({
      'c.yml': 'components: [{ id: a, class: ./a.js }]',
      'a.js': 'setInterval(() => {}, 1000); module.exports = class {};',
    });
    expect(p.slotbox('compile', 'c.yml', '-o', 'out.cjs').status).to.equal(0);
  });
});
