import { installOf } from '../builders/module.js';
import { ServiceNotFoundError, type Class, type Container, type Key } from '../core/index.js';
import {
  assertFunction,
  assertKey,
  assertUnlocked,
  buildOnce,
  Definition,
  describeValue,
  extend,
  findOrPropose,
  handleForAuthor,
  invalidArgument,
  isAsyncFunction,
  isClassSyntax,
  isObject,
  looseSlot,
  Mode,
  nameOf,
  ownHandleOf,
  ownSlotOf,
  pairsOf,
  Pending,
  quote,
  revoke,
  scopeFactsOf,
  tick,
  toDefinition,
  wiringOf,
  withLifetime,
  type AnyFunction,
  type Author,
  type Extension,
  type Handle,
  type Scope,
} from '../core/internal.js';
import { assertTypeExtension, typeBehind } from './by-type.js';
import { sign } from './extensions.js';
import type { ModuleRecord } from './record.js';
import { assertMethods, isModuleClass, keysIn, type Members } from './shape.js';
import { TypeExtender } from './type-extender.js';
import type { RegistrationMiddleware, ServiceProvider } from './types.js';

interface Declared {
  key: Key;
  extension: Extension;
  /** A provider's extension also runs when nothing defines its key. */
  isProvided: boolean;
}

/** One module at work on one container. */
export class Participant {
  members: Members = {};
  overrides: ReadonlySet<Key> = new Set();
  /** Whether it has something to stop. */
  isStarted = false;
  /** Whether it has extensions, so that it may yet fail after other modules have built on it. */
  extends = false;
  /** The key whose extension it applied last. */
  lastExtended: Key | undefined;
  readonly author: Author;
  readonly #scope: Scope;
  /** Its own, for life. Whatever is changed through it is this module's doing. */
  readonly #handle: Handle;
  /** The clock at the start of its turn. Later locks do not stop its extensions. */
  readonly #since: number;
  #providers: Partial<ServiceProvider>[] = [];
  readonly #declared: Declared[] = [];
  #middleware: RegistrationMiddleware | undefined;

  constructor(
    readonly record: ModuleRecord,
    scope: Scope,
    onChange: NonNullable<Author['onChange']>,
  ) {
    this.#scope = scope;
    this.author = {
      // A class may turn out to have its id on its instances.
      get id() {
        return record.id;
      },
      isGuest: record.optional,
      onChange,
      adopt: (extension, key) => sign(extension, key, scope, record),
    };
    this.#handle = handleForAuthor(ownHandleOf(scope), this.author);
    this.#since = tick(scope);
  }

  get container(): Container {
    return this.#handle.container as Container;
  }

  /** Makes an optional module's container read-only, since work that it started may outlive its failure. */
  revoke(): void {
    if (this.record.optional) revoke(this.#handle);
  }

  /** A class may have its settings on the instance or as `static` members. */
  #setting<K extends 'locks' | 'overrides' | 'middleware'>(name: K): Members[K] {
    return this.members[name] ?? (this.record.source as Members)[name];
  }

  get hasMiddleware(): boolean {
    return this.#setting('middleware') !== undefined;
  }

  async build(): Promise<void> {
    const { source } = this.record;
    this.members = isModuleClass(source) ? await this.#build<Members>(source as Class) : source;
  }

  /** Configures the module, then applies its definitions and locks. */
  async define(): Promise<void> {
    const { container: c, members: module } = this;
    await this.#configure();
    assertMethods(module);
    this.overrides = new Set(keysIn(this.#setting('overrides'), 'overrides'));

    const install = installOf(module, true);
    if (install && !isClassSyntax(install)) await install.call(module, c);
    if (module.services) this.#assign(await module.services(c), 'services()');
    if (module.factories) this.#assign(await module.factories(c), 'factories()', fresh);
    const provider = module.setup && (await module.setup());
    this.#providers = provider === undefined ? [module] : [module, asProvider(provider)];
    for (const each of this.#providers)
      if (each.getFactories) this.#assign(await each.getFactories(), 'getFactories()');
    for (const key of keysIn(this.#setting('locks'), 'locks')) c.slot(key).lock();
  }

  /**
   * Takes down the module's extensions, to apply later. Every lock that can stop them is there already,
   * so a module that runs into one fails before any other has built on it.
   */
  async declareExtensions(): Promise<void> {
    if (this.members.extensions) this.#declare(await this.members.extensions(), 'extensions()', false);
    for (const provider of this.#providers)
      if (provider.getExtensions) this.#declare(await provider.getExtensions(), 'getExtensions()', true);
  }

  async extend(): Promise<void> {
    const scope = this.#scope;
    for (const { key, extension, isProvided } of this.#declared) {
      this.lastExtended = key;
      const type = typeBehind(key);
      if (type !== undefined) {
        TypeExtender.of(scope).add(type, extension, this.#since, this.author);
        continue;
      }
      const isDefined = this.#handle.has(key) || findOrPropose(this.#handle, key) !== undefined;
      if (!isDefined && isProvided) this.container.set(key, () => null);
      if (!(isDefined || isProvided) || scopeFactsOf(scope).overrides!.has(key)) {
        this.record.account.note('find nothing to extend', key);
        continue;
      }
      // An async extension of a built service runs now, and no reader would hear of its failure.
      const running = extend(this.#handle, key, extension, true);
      if (running) await running.done;
    }
  }

  async register(instances: readonly unknown[]): Promise<void> {
    const middleware = await this.#buildMiddleware();
    await middleware.setup?.();
    for (const instance of instances) await middleware.process(instance);
    await middleware.tearDown?.();
  }

  async #configure(): Promise<void> {
    const { record, members } = this;
    // When set-up starts over, a module that is an object still has its settings.
    const isRepeat = record.isConfigured && members === record.source;
    record.isConfigured = true;
    for (const configure of record.configure) {
      // Left until registration, a middleware can depend on the services of every module.
      const middleware =
        this.hasMiddleware && configure.length !== 1
          ? await this.#buildMiddleware().catch(explainEarlyBuild)
          : undefined;
      if (middleware || !isRepeat) await configure(members, middleware);
    }
  }

  async #buildMiddleware(): Promise<RegistrationMiddleware> {
    if (this.#middleware) return this.#middleware;
    const type: unknown = this.#setting('middleware');
    if (typeof type !== 'function' || !isObject(type.prototype))
      throw invalidArgument(`middleware must be a class, not ${describeValue(type)}.`);
    const middleware = await this.#build<RegistrationMiddleware>(type as Class);
    if (typeof middleware.process !== 'function')
      throw invalidArgument(`Middleware ${nameOf(type as Class)} needs a method process(instance).`);
    return (this.#middleware = middleware);
  }

  /** Builds a class as the container would, without making it a key. */
  async #build<T>(type: Class): Promise<T> {
    const scope = this.#scope;
    const slot = ownSlotOf(scope, type) ?? looseSlot(scope, type, { author: this.author });
    const definition = toDefinition(type);
    const built = buildOnce(slot, wiringOf(scope)?.complete(definition, slot) ?? definition, scope, Mode.Wait);
    if (!(built instanceof Pending)) return built as T;
    await built.done;
    return built.value as T;
  }

  #assign(table: unknown, member: string, convert?: (assigned: unknown, key: Key) => Definition): void {
    const { set } = this.container;
    for (const [key, assigned] of pairsOf(table, `The result of ${member}`))
      set(key, convert ? convert(assigned, key) : assigned);
  }

  #declare(table: unknown, member: string, isProvided: boolean): void {
    for (const [key, given] of pairsOf(table, `The result of ${member}`)) {
      assertKey(key);
      const type = typeBehind(key);
      if (type === undefined) assertFunction(given, member, key);
      else assertTypeExtension(type, given);
      const isOwnLock = this.#handle.rules(key).some(({ lock }) => lock?.author === this.author);
      if (!isOwnLock) assertUnlocked(this.#scope, key, 'extend', this.author);
      this.extends = true;
      this.#declared.push({
        key,
        extension: isProvided ? flipped(given as AnyFunction) : (given as Extension),
        isProvided,
      });
    }
  }
}

function fresh(assigned: unknown, key: Key): Definition {
  if (assigned instanceof Definition && !assigned.isValue) return assigned.with('fresh', assigned.stated);
  if (typeof assigned === 'function') return withLifetime('fresh', assigned);
  throw invalidArgument(
    `factories() gives ${quote(key)} a value, which cannot be built on every read. Move it to services().`,
    key,
  );
}

function asProvider(result: unknown): Partial<ServiceProvider> {
  if (isObject(result) && ('getFactories' in result || 'getExtensions' in result))
    return result as Partial<ServiceProvider>;
  throw invalidArgument(
    `setup() must return a service provider, with getFactories() and getExtensions(), not ${describeValue(result)}.`,
  );
}

/** The core finds cycles across an `await` only in async functions, so the wrapper of one is async too. */
function flipped(extension: AnyFunction): Extension {
  return isAsyncFunction(extension)
    ? async (previous, c) => extension(c, previous)
    : (previous, c) => extension(c, previous);
}

function explainEarlyBuild(error: unknown): never {
  if (!(error instanceof ServiceNotFoundError)) throw error;
  const advice =
    'A middleware that configure receives is built before its module defines anything. Inject later services with lazy().';
  throw new ServiceNotFoundError(error.id!, advice, error.path);
}
