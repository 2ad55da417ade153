/** One module at work on one container or scope: its own handle, and the calls of its members that define. */
import { installOf } from '../builders/module.js';
import { ServiceNotFoundError, type Class, type Container, type Key } from '../core/index.js';
import {
  assertFunction,
  assertKey,
  assertUnlocked,
  buildOnce,
  describeValue,
  extend,
  findOrPropose,
  handleForAuthor,
  invalidArgument,
  isClassSyntax,
  isObject,
  looseSlot,
  Mode,
  nameOf,
  ownHandleOf,
  ownSlotOf,
  Pending,
  quote,
  revoke,
  scopeFactsOf,
  tick,
  toDefinition,
  wiringOf,
  type AnyFunction,
  type Author,
  type Definition,
  type Extension,
  type Handle,
  type Scope,
} from '../core/internal.js';
import { assertTypeExtension, typeBehind } from './by-type.js';
import { ModuleError, type ModulePhase } from './errors.js';
import { sign } from './extensions.js';
import { warnOfNearMisses } from './near-misses.js';
import type { ModuleRecord } from './record.js';
import { assertMethods, isModuleClass, keysIn, type Members } from './shape.js';
import { asProvider, flipped, fresh, rowsOf } from './tables.js';
import { limited } from './time-limit.js';
import { TypeExtender } from './type-extender.js';
import type { RegistrationMiddleware, ServiceProvider } from './types.js';

interface Declared {
  key: Key;
  extension: Extension;
  /** A provider's extension also runs when nothing defines its key. */
  isProvided: boolean;
}

export class Participant {
  members: Members = {};
  overrides: ReadonlySet<Key> = new Set();
  /** Whether it has extensions, so that it may yet fail after other modules have built on it. */
  extends = false;
  /** The key whose extension it applied last. */
  lastExtended: Key | undefined;
  readonly author: Author;
  readonly #scope: Scope;
  readonly #timeout: number | undefined;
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
    timeout: number | undefined,
    onChange: NonNullable<Author['onChange']>,
  ) {
    this.#scope = scope;
    this.#timeout = timeout;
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

  get hasMiddleware(): boolean {
    return this.setting('middleware') != null;
  }

  /** A class may have its settings on the instance or as `static` members. */
  setting<K extends 'locks' | 'overrides' | 'middleware' | 'exports'>(name: K): Members[K] {
    return this.members[name] ?? (this.record.source as Members)[name];
  }

  /** Runs `work` on the module's account. Gives the error if it fails. */
  async attempt(phase: ModulePhase, work: () => unknown): Promise<ModuleError | undefined> {
    const { record } = this;
    const typeCount = TypeExtender.find(this.#scope)?.own.length ?? 0;
    const start = performance.now();
    try {
      await work();
      return undefined;
    } catch (cause) {
      const error = new ModuleError(record.id, phase, cause);
      record.fail(error);
      // Work that it started may outlive its failure.
      if (record.optional) revoke(this.#handle);
      return error;
    } finally {
      record.time += performance.now() - start;
      for (const { type } of TypeExtender.find(this.#scope)?.own.slice(typeCount) ?? [])
        record.account.note('extend a type', type);
    }
  }

  /** What one of its hooks returned, under the time limit. */
  limit<T>(what: string, result: T): T | Promise<Awaited<T>> {
    return limited(result, this.#timeout, what);
  }

  async build(): Promise<void> {
    const { source } = this.record;
    this.members = isModuleClass(source) ? await this.#build<Members>(source as Class) : source;
  }

  /** Configures the module, then applies its definitions and locks. */
  async define(): Promise<void> {
    const { container: c, members: module, record } = this;
    await this.#configure();
    assertMethods(module);
    warnOfNearMisses(record.id, record.source, module);
    this.overrides = new Set(keysIn(this.setting('overrides'), 'overrides'));

    const install = installOf(module, true);
    if (install && !isClassSyntax(install)) await this.limit('install()', install.call(module, c));
    if (module.services) await this.#assign('services()', module.services(c));
    if (module.factories) await this.#assign('factories()', module.factories(c), fresh);
    const provider = module.setup && (await this.limit('setup()', module.setup()));
    this.#providers = provider === undefined ? [module] : [module, asProvider(provider)];
    for (const each of this.#providers)
      if (each.getFactories) await this.#assign('getFactories()', each.getFactories());
    for (const key of keysIn(this.setting('locks'), 'locks')) c.slot(key).lock();
  }

  /**
   * Takes down the module's extensions, to apply later. Every lock that can stop them is there already,
   * so a module that runs into one fails before any other has built on it.
   */
  async declareExtensions(): Promise<void> {
    if (this.members.extensions) await this.#declare('extensions()', this.members.extensions(), false);
    for (const provider of this.#providers)
      if (provider.getExtensions) await this.#declare('getExtensions()', provider.getExtensions(), true);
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
      if (!(isDefined || isProvided) || scopeFactsOf(scope).overrides?.has(key)) {
        this.record.account.note('find nothing to extend', key);
        continue;
      }
      // An async extension of a built service runs now, and no reader would hear of its failure.
      const running = extend(this.#handle, key, extension, true);
      if (running) await this.limit(`The extension of ${quote(key)}`, running.done);
    }
  }

  /** It is built on the first call. */
  async middleware(): Promise<RegistrationMiddleware> {
    if (this.#middleware) return this.#middleware;
    const type: unknown = this.setting('middleware');
    if (typeof type !== 'function' || !isObject(type.prototype))
      throw invalidArgument(`middleware must be a class, not ${describeValue(type)}.`);
    const built = await this.#build<RegistrationMiddleware>(type as Class);
    if (typeof built.process !== 'function')
      throw invalidArgument(`Middleware ${nameOf(type as Class)} needs a method process(instance).`);
    return (this.#middleware = built);
  }

  async #configure(): Promise<void> {
    const { record, members } = this;
    // When set-up starts over, a module that is an object still has its settings.
    const isRepeat = record.isConfigured && members === record.source;
    record.isConfigured = true;
    for (const configure of record.configure) {
      // Left until registration, a middleware can depend on the services of every module.
      const takesMiddleware = this.hasMiddleware && configure.length !== 1;
      const middleware = takesMiddleware ? await this.middleware().catch(explainEarlyBuild) : undefined;
      if (middleware || !isRepeat) await this.limit('configure()', configure(members, middleware));
    }
  }

  /** Builds a class as the container would, without making it a key. */
  async #build<T>(type: Class): Promise<T> {
    const scope = this.#scope;
    const slot = ownSlotOf(scope, type) ?? looseSlot(scope, type, { author: this.author });
    const definition = toDefinition(type);
    const built = buildOnce(slot, wiringOf(scope)?.complete(definition, slot) ?? definition, scope, Mode.Wait);
    if (!(built instanceof Pending)) return built as T;
    await this.limit(`The build of ${nameOf(type)}`, built.done);
    return built.value as T;
  }

  async #rows(member: string, result: unknown): Promise<[Key, unknown][]> {
    return rowsOf(await this.limit(member, result), `The result of ${member}`);
  }

  async #assign(member: string, result: unknown, convert?: (assigned: unknown, key: Key) => Definition): Promise<void> {
    const { set } = this.container;
    for (const [key, given] of await this.#rows(member, result)) set(key, convert ? convert(given, key) : given);
  }

  async #declare(member: string, result: unknown, isProvided: boolean): Promise<void> {
    for (const [key, given] of await this.#rows(member, result)) {
      assertKey(key);
      const type = typeBehind(key);
      if (type === undefined) assertFunction(given, member, key);
      else assertTypeExtension(type, given);
      const isOwnLock = this.#handle.rules(key).some(({ lock }) => lock?.author === this.author);
      if (!isOwnLock) assertUnlocked(this.#scope, key, 'extend', this.author);
      this.extends = true;
      const extension = isProvided ? flipped(given as AnyFunction) : (given as Extension);
      this.#declared.push({ key, extension, isProvided });
    }
  }
}

function explainEarlyBuild(error: unknown): never {
  if (!(error instanceof ServiceNotFoundError)) throw error;
  const advice =
    'A middleware that configure receives is built before its module defines anything. ' +
    'Inject later services with lazy().';
  throw new ServiceNotFoundError(error.id!, advice, error.path);
}
