import { EventEmitter } from 'node:events';
import { expect } from 'chai';
import { Container } from 'slotbox';
import { autowire } from 'slotbox/autowire';
import { validate, validateByBuilding } from 'slotbox/inspect';
import { useProjects } from '../support/project.js';

class Kettle {
  constructor(
    readonly water,
    readonly heat,
    readonly lid = true,
  ) {}
}

describe('a class with parameters that nothing fills', () => {
  const newProject = useProjects();

  for (const check of [validate, validateByBuilding]) {
    it(`is not checked by ${check.name}, unlike one that gets them all`, async () => {
      const c = new Container({ water: 1, heat: 2 });
      const unfilled = {
        bare: Kettle,
        short: class extends Kettle {
          static inject = ['water'];
        },
        inheriting: class extends Kettle {},
        spelledOut: c.factory(Kettle as any, ['water']),
      };
      const filled = {
        listed: class extends Kettle {
          static inject = ['water', 'heat'];
        },
        own: class extends Kettle {
          constructor() {
            super(1, 2);
          }
        },
        emitter: class extends EventEmitter {},
        date: Date,
      };
      Object.assign(c, unfilled, filled);

      expect(await check(c)).to.deep.equal({
        problems: [],
        checked: ['water', 'heat', ...Object.keys(filled)],
        unchecked: Object.keys(unfilled).map((key) => ({ key, reason: 'unfilled' })),
      });
    });
  }

  it('is a problem under autowiring', () => {
    const c = new Container({ kettle: Kettle });
    autowire(c);
    expect(validate(c).problems.map(({ code }) => code)).to.deep.equal(Array(2).fill('UNRESOLVED_PARAMETER'));
  });

  it('is listed by slotbox check, with or without --build', () => {
    const project = newProject({
      'app.js': `module.exports = new (require('slotbox').Container)({ kettle: class { constructor(water) {} } });`,
      'app.yml': 'components:\n  - id: kettle\n    class: ./kettle.js\n',
      'kettle.js': 'module.exports = class Kettle { constructor(water) {} };',
    });
    for (const args of [['app.js'], ['app.js', '--build'], ['app.yml']]) {
      const { status, stdout } = project.slotbox('check', ...args);
      expect(stdout).to.match(/^not checked \(nothing fills their parameters.*\): kettle\nChecked 0 of 1 service/);
      expect(status).to.equal(0);
    }
  });
});

describe('validateByBuilding with a disposer that hangs', () => {
  it('goes on to the other disposers, and leaves the container free to be disposed', async () => {
    const disposed: string[] = [];
    const c = new Container({ db: () => ({ dispose: () => disposed.push('db') }) });
    c['user'] = c.scoped(() => ({ dispose: () => disposed.push('user') }));
    c['session'] = c.scoped(() => ({ dispose: () => new Promise(() => {}) }));

    const { problems } = await validateByBuilding(c, { timeout: 20 });
    await c.dispose();

    expect(problems.map(({ message }) => message).join()).to.contain('"session"');
    expect(disposed).to.deep.equal(['user', 'db']);
  });
});
