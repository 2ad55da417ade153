import { Container } from 'slotbox';
import { autowire, parameterNames } from 'slotbox/autowire';

export { counted, needing, rejected, thrown, tick } from '../core/support.js';

/** A container that matches by name, with its wiring. */
export function wired(values?, options?) {
  const c: any = new Container(values, options);
  return { c, ...(autowire(c, { parameterNames }) as any) };
}

export class Salt {}
export class Food {}

export class Pork extends Food {
  constructor(
    public cut,
    public seasoning: any = 'none',
  ) {
    super();
  }
}

export class Dog {
  static inject = ['name', Food];
  constructor(
    public name,
    public food,
  ) {}
}
