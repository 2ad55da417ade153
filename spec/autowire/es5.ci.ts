import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';
import { expect } from 'chai';
import { Container } from 'slotbox';
import { autowire, parameterNames } from 'slotbox/autowire';
import { validate } from 'slotbox/inspect';
import { root } from '../support/project.js';
import { useWarnings } from './warnings.js';

const requireTool = createRequire(path.join(root, '.ci/tools/package.json'));

const SOURCE = `
  class Base { constructor(db, port = 80, ...rest) { this.db = db; this.port = port; this.rest = rest; } }
  class Listed extends Base { static inject = ['db', 'log']; }
  classes.push(
    Base,
    Listed,
    class Heir extends Listed { isHeir = true; },
    class Bare extends Base {},
    class WithField extends Base { field = 1; },
    class Mixin extends Base { constructor(...all) { super(...all); this.isMixed = true; } },
    class Own extends Base { constructor(log) { super('own'); this.log = log; } },
    class None extends Base { constructor() { super('none'); } },
    class Defaulted extends Base { constructor(log = 'quiet') { super('defaulted'); this.log = log; } },
    class Gathering extends Base { constructor(...plugins) { super('gathering'); this.plugins = plugins; } },
    class Nested extends Base { constructor() { super('nested'); this.run = (log = 1, ...more) => [log, more]; } },
    class Options { constructor({ db, log = 'quiet', missing = 1 }) { Object.assign(this, { db, log, missing }); } },
    class Optional { constructor({ db, missing } = {}) { this.db = db; this.missing = missing; } },
    class OneOptional { constructor({ db } = {}) { this.db = db; } },
    class Late { constructor(port = 80, db) { this.port = port; this.db = db; } },
    class Unmet { constructor(missing) { this.missing = missing; } },
    class Fields { send = () => 'sent'; },
    class Aware { setContainer = (c) => { this.isAware = c.has('db'); }; },
    class Empty {},
  );`;

const babel = (loose: boolean) => (): string =>
  requireTool('@babel/core').transformSync(SOURCE, {
    configFile: false,
    presets: [[requireTool.resolve('@babel/preset-env'), { targets: 'ie 11', loose }]],
  }).code;

const swc = (jsc: object, options?: object) => (): string =>
  requireTool('@swc/core').transformSync(SOURCE, { swcrc: false, jsc: { target: 'es5', ...jsc }, ...options }).code;

const COMPILERS = {
  Babel: babel(false),
  'Babel in loose mode': babel(true),
  SWC: swc({}),
  'SWC in loose mode': swc({ loose: true }),
  'TypeScript 5.9': (): string => requireTool('typescript-5.9').transpile(SOURCE, { target: 'es5' }),
};

function classesOf(code: string): any[] {
  const classes = [];
  vm.compileFunction(code, ['classes'])(classes);
  return classes;
}

/** For each class, what a container makes of it and what `validate` says. */
function outcomes(code: string, options: object | undefined): unknown[] {
  return classesOf(code).map((type) => {
    const c = new Container({ db: 'db', log: 'log', port: 81, service: type });
    if (options) autowire(c, options);
    const { problems, unchecked } = validate(c);
    const verdict = [...new Set(problems.map(({ code }) => code)), ...unchecked.map(({ reason }) => reason)];
    try {
      return { verdict, isInstance: c['service'] instanceof type, fields: JSON.stringify(c['service']) };
    } catch (error: any) {
      return { verdict, error: error.code };
    }
  });
}

describe('classes that were compiled to ES5', () => {
  useWarnings();
  const names = classesOf(SOURCE).map(({ name }) => name);
  const byName = (list: unknown[]) => Object.fromEntries(names.map((name, i) => [name, list[i]]));
  const MODES = { 'without autowire': undefined, 'with autowire': {}, 'with parameterNames': { parameterNames } };

  for (const [compiler, compile] of Object.entries(COMPILERS)) {
    for (const [mode, options] of Object.entries(MODES)) {
      it(`by ${compiler} are wired as their source is, ${mode}`, () => {
        const [compiled, expected] = [compile(), SOURCE].map((code) => byName(outcomes(code, options)));
        // It calls a destructured parameter `param`, and leaves no sign that the name is not the author's.
        for (const name of compiler === 'SWC in loose mode' ? ['Options', 'Optional', 'OneOptional'] : []) {
          expect(compiled[name]).to.have.property('verdict').with.length(1);
          if (options) expect(compiled[name]).to.have.property('error', 'UNRESOLVED_PARAMETER');
          expected[name] = compiled[name];
        }
        expect(compiled).to.deep.equal(expected);
      });
    }
  }

  it('and minified are wired as their source is, where no name is needed', () => {
    const minified = swc({ minify: { compress: true, mangle: { toplevel: true } } }, { minify: true })();
    for (const options of [undefined, {}])
      expect(byName(outcomes(minified, options))).to.deep.equal(byName(outcomes(SOURCE, options)));
  });
});
