// Code that passes containers, modules and applications on without knowing their services.
import { Container, ModularContainerBuilder, type Module, type ReadOnlyContainer, type Registry } from 'slotbox';
import { Application, type AddOptions, type ModuleSource } from 'slotbox/modules';
import { Db, typeOf, type Services } from './support.js';

export const open = <S extends object>(c: Container<S>): Container<S> => c.createScope();
export const openView = <S extends object>(c: ReadOnlyContainer<S>): Container<S> => c.createScope();
export const read = <S extends object, K extends keyof S & string>(c: Container<S>, id: K): S[K] => c.get(id);
export const lock = <S extends object>(c: Container<S>, id: keyof S & string) => void c.slot(id).lock();
export const build = <S extends object>(builder: ModularContainerBuilder<S>): Container<S> => builder.build();
export const one = <M extends Module>(module: M) => void new ModularContainerBuilder([module]).build();
export const more = <M extends Module>(module: M) => void new ModularContainerBuilder().add(module).build();
export const many = (modules: Module[]): Container => new ModularContainerBuilder(modules).build();
export const swap = <S extends object>(builder: ModularContainerBuilder<S>, id: keyof S & string, fake: any) =>
  builder.override(id, fake).build();
export const join = <S extends object>(app: Application<S>, module: ModuleSource<S>): Application<S> => app.add(module);

declare const loaded: any;
declare const typed: Container<Services>;
declare const builder: ModularContainerBuilder<Services>;
new ModularContainerBuilder([loaded]).add(loaded).build()['anything'].at();
typeOf(builder.add(loaded).build().db).is<Db>();
export const fewer: ModularContainerBuilder<Pick<Services, 'db'>> = builder;
export const forgotten: Application = new Application<Services>();

// An application without a module from defineModule keeps the type that it was made with.
const core = (c: Registry<Services>) => void (c['port'] = 80);
let app = new Application().add(core).add(loaded).override('db', { fake: true });
void app.boot().then((c) => typeOf(c['db']).is<any>());
app = new Application();
void app.stop();
export class Logged extends Application {
  override add<M extends ModuleSource>(module: M, options?: AddOptions<M>): this {
    return super.add(module, options);
  }
  log(): void {}
}
new Logged().add(core).log();

// Members as callbacks, which are given more arguments than they use.
declare function on(listener: (signal: string, code: number) => void): void;
const { createScope, dispose } = typed;
on(dispose);
void Promise.resolve({ timeout: 'no option' }).then(typed.dispose);
typeOf(createScope()).is<Container<Services>>();
typeOf((['db', 'replica'] as const).map(typed.newInstance)).is<Db[]>();
export type Scope = ReturnType<Container<Services>['createScope']>;
export const scopeDb = (scope: Scope): Db => scope.db;
export const id: Parameters<Container<Services>['get']>[0] = 'db';
export const anyId: Parameters<Container['get']>[0] = 'anything';
void ['a', 'b'].map(new Container().get);
export const scopeOf = (c: Container<Services>, values: { port: number }) => c.createScope(values).db;
