import { Container, ref } from 'slotbox';
import { autowire, parameterNames } from 'slotbox/autowire';

class Salt {}

abstract class Food {
  abstract describe(): string;
}

class Pork extends Food {
  constructor(
    private readonly cut: string,
    private readonly seasoning?: object,
  ) {
    super();
  }

  describe(): string {
    return `pork ${this.cut}${this.seasoning ? ` with ${this.seasoning.constructor.name}` : ''}`;
  }
}

class Dog {
  static inject = ['name', Food] as const;

  constructor(
    private readonly name: string,
    private readonly food: Food,
  ) {}

  dine(): string {
    return `${this.name} says Woof and then eats ${this.food.describe()}`;
  }
}

const c = new Container({ name: 'Rex' });
const wiring = autowire(c, { parameterNames });

c.set(Food, Pork);
wiring.rule(Food, { args: { cut: 'chops', seasoning: ref(Salt) } });

// Neither Dog nor Salt was assigned.
console.log(c.get(Dog).dine());
