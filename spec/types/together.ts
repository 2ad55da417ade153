// Compiled, never run.
import type { Kysely } from 'kysely';
import { Container, ModularContainerBuilder, readOnly, type Registry } from 'slotbox';
import { autowire, parameterNames } from 'slotbox/autowire';
import { CompilerContainerBuilder } from 'slotbox/config';
import { createRouter, expressScope } from 'slotbox/http';
import { describe, graph, trace, validate, validateByBuilding } from 'slotbox/inspect';
import { Application, extendByType } from 'slotbox/modules';
import { SoftDbRepository } from 'slotbox/repository';

abstract class Food {
  abstract eat(): void;
}
class Pork extends Food {
  eat(): void {}
}
class Dog {
  constructor(
    readonly name: string,
    readonly food: Food,
    readonly toys: object[],
    readonly vet?: object,
  ) {}
}
class Book {
  id?: number;
  title = '';
}
class MailModule {
  from = '';
  install(): void {}
}

class BookController {
  static inject = ['books'];
  constructor(private books: SoftDbRepository<Book>) {}
  async indexActionGet() {
    return [await this.books.getAllSoft()];
  }
}

interface Services {
  name: string;
  db: Kysely<any>;
}

const untyped = new Container();
const typed = new Container<Services>();

const wiring = autowire(untyped, { parameterNames });
untyped.set(Food, Pork);
wiring.rule(Food, { args: { cut: 'chops' } });
untyped.get(Dog).food.eat();
wiring.make(Dog, { args: { name: 'Rex' } }).food.eat();
untyped['books'] = (c: Container) => new SoftDbRepository(c['db'], 'book', Book);
createRouter(untyped, [{ mount: 'books', handler: BookController, info: 'The catalogue' }]);

const core = (c: Registry<Services>): void => {
  c['name'] = 'Rex';
};
new ModularContainerBuilder([
  core,
  (c) => {
    c['toys'] = [];
  },
])
  .build()
  .get(Dog)
  .food.eat();

new CompilerContainerBuilder('components.json').build()['david'].sayHello();
new ModularContainerBuilder([core, new CompilerContainerBuilder('components.json')]).build()['david'].sayHello();

const app = new Application()
  .add(core)
  .add(MailModule, (mail) => {
    mail.from = 'shop@example.com';
  })
  .add(
    (c: Container) => {
      c['banner'] = 1;
    },
    { optional: true },
  )
  .filter((modules) => modules.filter((m) => m.id !== 'banner'));
validate(await app.boot());
const booted = await new Application<Services>()
  .add(core)
  .add((c) => {
    c['name'] = (c) => c['db'].isTransaction.toString();
  })
  .boot();
booted['name'].trim();

autowire(typed);
extendByType(typed, Food, (food) => {
  food.eat();
});
createRouter(typed, []);
expressScope(typed);
for (const c of [typed, readOnly(typed, ['db']), untyped]) {
  describe(c);
  graph(c, { format: 'dot', trace: trace(c).stop(), focus: Dog });
  (await validateByBuilding(c)).problems.map(({ code }) => code.trim());
}

await using scope = typed.createScope({ request: 1 });
scope['request'].toFixed();
await using anything = new Container();
anything['x'] = 1;
