import { expect } from 'chai';
import { useProjects } from '../support/project.js';
import { typeErrors } from '../support/typecheck.js';

describe('the types of slotbox/autowire', () => {
  const newProject = useProjects();

  it('follow keys and functions, and refuse mistakes', () => {
    const project = newProject({
      'main.ts': `
        import { Container, contract, ref } from 'slotbox';
        import { autowire, ContainerAware, injectInto, Scope } from 'slotbox/autowire';

        type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true : false;
        declare function is<Expected>(): <Actual>(value: Actual, ...same: Same<Actual, Expected> extends true ? [] : [never]) => void;

        abstract class Food { protected constructor() {} abstract weigh(unit: string): number }
        class Dog implements ContainerAware { constructor(readonly name: string) {} setContainer(c: Container) {} bark() { return 'Woof'; } }
        const wiring = autowire(new Container<{ port: number }>());

        is<Dog>()(wiring.make(Dog, { args: { name: ref('name') }, deep: true }));
        is<Food>()(wiring.make(Food));
        is<Date>()(wiring.make(contract<Date>('Now')));
        is<number>()(wiring.call((port: number) => port));
        is<number>()(wiring.call([Food, 'weigh'], ['kg']));
        is<string>()(wiring.call([new Dog('Rex'), 'bark']));
        is<Dog>()(injectInto(new Dog('Rex'), new Map<string, number>(), { extractor: (dog) => ({ [dog.name]: 'id' }) }));
        wiring.rule(Food, { calls: [['weigh', ['kg']], ['weigh']], lifetime: 'scoped' });

        // @ts-expect-error
        wiring.rule(Dog, { lifetime: 'transient' });
        // @ts-expect-error
        wiring.make(Dog, { calls: [] });
        // @ts-expect-error
        Scope('request');`,
    });
    expect(typeErrors([project.path('main.ts')])).to.deep.equal([]);
  });
});
