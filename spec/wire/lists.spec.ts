import { expect } from 'chai';
import { classNames, tsconfig, useSources } from './support.js';

describe('a list of a generic type', () => {
  const sources = useSources();
  const handlers = (member: string) => `
    export class Command { id = 0 }
    export class Ship extends Command { port = '' }
    export class Express extends Ship { hours = 1 }
    export class Refund extends Command { cents = 0 }
    export interface Handler<T> { ${member} }
    export class Ships implements Handler<Ship> { ${member.replace('T', 'Ship')} }
    export class Audit implements Handler<Command> { ${member.replace('T', 'Command')} }
    export class Rush implements Handler<Express> { ${member.replace('T', 'Express')} }
    export class Refunds implements Handler<Refund> { ${member.replace('T', 'Refund')} }
    export class Clock implements Handler<Date> { ${member.replace('T', 'Date')} }`;
  const METHOD = 'handle?(command: T): void';
  const PROPERTY = 'handle?: (command: T) => void';
  const listed = (source: string, options = {}) => {
    const { c, app } = sources({ 'src/app.ts': source, 'tsconfig.json': tsconfig(options) }).build({ roots: ['App'] });
    const { all } = c.get(app.App);
    return classNames(all.all ?? all);
  };

  for (const [member, argument, options, expected] of [
    [METHOD, 'Command', {}, ['Ships', 'Audit', 'Rush', 'Refunds']],
    [METHOD, 'Ship', {}, ['Ships', 'Audit', 'Rush']],
    [METHOD, 'Refund | Date', {}, ['Refunds', 'Clock']],
    ['last?: T', 'Ship', {}, ['Ships', 'Rush']],
    [PROPERTY, 'Ship', {}, ['Ships', 'Audit']],
    [PROPERTY, 'Ship', { strictFunctionTypes: false }, ['Ships', 'Audit', 'Rush']],
  ] as const) {
    it(`has what the compiler accepts as Handler<${argument}> with ${member} ${JSON.stringify(options)}`, () => {
      const app = `export class App { constructor(public all: readonly Handler<${argument}>[]) {} }`;

      expect(listed(`${handlers(member)}\n${app}`, options)).to.deep.equal(expected);
    });
  }

  for (const [where, app] of [
    ['a rest parameter', 'export class App { all: object; constructor(...all: Handler<Ship>[]) { this.all = all; } }'],
    [
      'a class of that type',
      'export class App implements Handler<Express> { last?: Express; constructor(public all: Handler<Ship>[]) {} }',
    ],
    [
      'a generic base class',
      'class Bus<T> { constructor(public all: Handler<T>[]) {} } export class App extends Bus<Ship> {}',
    ],
    [
      'a generic class',
      'export class Bus<T> { constructor(public all: Handler<T>[]) {} } export class App { constructor(public all: Bus<Ship>) {} }',
    ],
  ]) {
    it(`has the same in ${where}`, () => {
      expect(listed(`${handlers('last?: T')}\n${app}`)).to.deep.equal(['Ships', 'Rush']);
    });
  }

  it('names the classes that the compiler cannot be asked about, and a way to get them', () => {
    const project = sources(`${handlers('last?: T').replace(/.*class Audit.*/, '')}
      export class Bus<T> { all: object; constructor(all: Handler<T>[]) { this.all = all; } }
      export class App { constructor(public bus: Bus<Command>) {} }`);
    const [warning] = project.warnings({ roots: ['App'] });
    expect(warning).to.include('CLASS_LEFT_OUT Bus<Command> does not get Ships, Rush, Refunds,');

    project.edit('src/app.ts', 'bus: Bus<Command>) {} }', `bus: OwnBus) {} }\n${/export class .*/.exec(warning)}`);
    const { c, app } = project.build({ roots: ['App'] });

    expect(classNames(c.get(app.App).bus.all)).to.deep.equal(['Ships', 'Rush', 'Refunds']);
  });
});
