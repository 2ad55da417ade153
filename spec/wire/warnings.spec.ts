import { expect } from 'chai';
import { useSources } from './support.js';

describe('what wire warns of', () => {
  const sources = useSources();
  const PETS = `
    export interface Food {} export class Beef implements Food {}
    /** @primary */ export class Pork implements Food {}
    export interface Toy {} export class Ball implements Toy {} export class Rope implements Toy {}
    export class Dog { constructor(food: Food, toys: Toy[]) {} }
    export class Cat { constructor(food: Food) {} }`;

  for (const [bindings, expected] of [
    [['Food=Beef'], undefined],
    [['Dog.food=Beef'], undefined],
    [['Food=Pork'], 'Food=Pork changes nothing: Food gets Pork without it.'],
    [['Dog.food=Pork'], 'Dog.food=Pork changes nothing: the parameter gets Pork without it.'],
    [['Cat.food=Beef'], 'Cat.food=Beef changes nothing: Cat is not wired.'],
    [['Toy=Ball'], 'Toy=Ball changes nothing: no parameter of a wired class is left to take one Toy.'],
    [
      ['Food=Beef', 'Dog.food=Pork'],
      'Food=Beef changes nothing: no parameter of a wired class is left to take one Food.',
    ],
  ] as const) {
    it(`${expected ? 'includes' : 'does not include'} --bind ${bindings.join(' --bind ')}`, () => {
      expect(sources(PETS).warnings({ roots: ['Dog'], bindings })).to.deep.equal(
        expected ? [`UNUSED_BINDING --bind ${expected}`] : [],
      );
    });
  }

  const LEFT_OUT = `
    export interface Clock {}
    export declare class Atomic implements Clock {}
    export class Config { private constructor() {} }
    export class Page<T> { items?: T[] }
    export class Base<T> { last?: T }
    export abstract class Shape {}
    /** @ignore */ export class Draft<T> { last?: T }
    export class App extends Base<1> { constructor(clock: Clock) { super(); } }`;

  it('includes each class that is left out, unless its source says so', () => {
    expect(
      sources(LEFT_OUT)
        .warnings()
        .map((warning) => warning.split('.')[0]),
    ).to.deep.equal([
      'CLASS_LEFT_OUT Atomic is not wired, because it is only declared',
      'CLASS_LEFT_OUT Config is not wired, because its constructor is not public',
      'CLASS_LEFT_OUT Page is not wired, because nothing gives it type arguments',
    ]);
  });

  it('includes, under --root, only those that a wired class could have taken', () => {
    const project = sources(LEFT_OUT);
    expect(project.warnings({ roots: ['App'] }).join()).to.match(/^CLASS_LEFT_OUT Atomic [^,]*,[^,]*, mark it[^,]*$/);

    project.edit('src/app.ts', 'export declare', '/** @ignore */ export declare');

    expect(project.warnings({ roots: ['App'] })).to.deep.equal([]);
  });

  it('includes a pattern that matches nothing, and JavaScript that the tsconfig does not allow', () => {
    const project = sources({ 'src/app.ts': 'export class App {}', 'src/old.js': 'export class Old {}' });

    expect(project.warnings({ patterns: ['src', 'scr/*.ts'] })).to.deep.equal([
      'UNUSED_PATTERN No file matches "scr/*.ts".',
      'CLASS_LEFT_OUT The classes of src/old.js are not read. To wire them, set "allowJs": true in the tsconfig.',
    ]);
  });
});
