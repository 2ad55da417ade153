/** Keeps the extensions by type of a container or scope, and what has become of each object. */
import type { Class } from '../core/index.js';
import {
  allOrNothing,
  belongsToParent,
  dropProofs,
  factsOf,
  handleFor,
  isObject,
  lockTimeOf,
  nameOf,
  ownHandleOf,
  recipeOf,
  resumeBuilt,
  scopeFactsOf,
  serviceFactsOf,
  setHooks,
  slotsOf,
  tick,
  undoOf,
  type AddedStep,
  type Author,
  type Build,
  type Extension,
  type Handle,
  type Scope,
  type Slot,
  type Undo,
  type Unguarded,
} from '../core/internal.js';
import { noteOrigin } from './errors.js';
import { Marks } from '../marks/marks.js';
import { Chains, type Progress, type Type, type TypeExtension } from './type-chain.js';
import { follow, runExtensions, type Replacement, type Site } from './type-pass.js';

/** What has become of an object, so that no other key that holds it has it extended again. */
type History = Progress & Partial<Replacement> & { readonly before?: History };

const UNSEEN: History = { upTo: 0, holder: undefined };

const extenders = /* @__PURE__ */ new WeakMap<Scope, TypeExtender>();

/** The extensions by type of one container or scope. */
export class TypeExtender implements AddedStep {
  readonly own: TypeExtension[] = [];
  readonly #scope: Scope;
  readonly #parent: Scope | undefined;
  /** Those of the builder or the fork that made the container, and of the containers that it is a fork of. */
  readonly #overrides: (ReadonlyMap<unknown, unknown> | undefined)[];
  readonly #histories = new Marks<History>();
  /** The slots that may hold a built service, so that adding an extension does not visit every slot. */
  readonly #built = new Set<Slot>();
  #chains: Chains | undefined;

  private constructor(scope: Scope) {
    this.#scope = scope;
    this.#parent = scopeFactsOf(scope).parent;
    this.#overrides = [scopeFactsOf(scopeFactsOf(scope).root).overrides];
  }

  static find(scope: Scope): TypeExtender | undefined {
    return extenders.get(scope);
  }

  static of(scope: Scope): TypeExtender {
    if (!extenders.has(scope)) extenders.set(scope, new TypeExtender(scope));
    return extenders.get(scope)!;
  }

  /**
   * Adds an extension, and runs it on what is built already. If that fails, every slot is as it was.
   *
   * @param since The container's clock when it was asked for. Slots that were locked before are left alone.
   */
  add(type: Type, run: Extension, since: number, author: Author | undefined): void {
    const scope = this.#scope;
    if (this.own.length === 0) {
      for (const slot of slotsOf(scope)) if (isSharedAndBuilt(slot)) this.#built.add(slot);
      setHooks(scope, { addedStep: this });
    }
    const count = this.own.push({
      type,
      run: author === undefined ? run : onBehalfOf(author, run, type, scope),
      module: author?.id,
      since,
      serial: tick(scope),
      isRemoved: false,
    });
    this.#chains = undefined;
    dropProofs(scope);
    allOrNothing(author?.undoLog, (undoLog) => {
      undoLog.push(() => this.truncate(count - 1));
      this.#extendBuilt(type, since, undoLog);
    });
  }

  #extendBuilt(type: Type, since: number, undoLog: Undo[]): void {
    const built = [...this.#built]
      .filter(isSharedAndBuilt)
      .map((slot) => ({ slot, ...factsOf(slot), service: serviceFactsOf(slot).service }))
      .filter(({ service }) => isObject(service) && service instanceof type)
      .sort((a, b) => a.definedAt - b.definedAt);
    for (const { slot, rules, service } of built) if (rules.lock) this.#noteLock(service as object, slot);
    for (const { slot, extensions } of built) {
      if (lockTime(slot) < since) continue;
      undoLog.push(undoOf(slot));
      // Past its own extensions, the service comes to us, and then to the restrictions.
      resumeBuilt(slot, this.#scope, extensions.length);
    }
  }

  copyTo(scope: Scope): void {
    const copy = TypeExtender.of(scope);
    copy.own.push(...this.own.map((extension) => ({ ...extension })));
    copy.#overrides.push(...this.#overrides);
    setHooks(scope, { addedStep: copy });
  }

  /** Takes back all but the first `count` extensions. */
  truncate(count: number): void {
    for (const extension of this.own.splice(count)) extension.isRemoved = true;
    this.#chains = undefined;
    dropProofs(this.#scope);
    if (count === 0) setHooks(this.#scope, { addedStep: undefined });
  }

  /** Returns a function that forgets what happens to `service` from now on, for when its content is put back. */
  snapshot(service: object): () => void {
    const history = this.#recall(service);
    return () => this.#histories.set(service, history);
  }

  run(build: Build, replace: Site['replace']): void {
    const { slot, scope, service: value } = build;
    const { definition } = factsOf(slot);
    // A module's class is built like a service but is none.
    if (!isObject(value) || definition === undefined || this.#isOverride(slot)) return;
    if (build.isKept && build.definition.lifetime === 'shared' && scope === this.#scope) this.#built.add(slot);
    // An alias only passes on what its target made, and a scope must not change a parent's service.
    if ((build.definition.kind === 'alias' && !build.isOwned) || belongsToParent(this.#scope, value)) return;
    this.#extend(value, { slot, container: handleFor(slot, scope, undefined).container, replace });
  }

  /** The tuned path for fresh services, which skips the Build. Any change to the container drops it. */
  wrap(slot: Slot, create: Unguarded): Unguarded {
    const { definition, scope, rules } = factsOf(slot);
    if (definition!.kind === 'alias' || this.#isOverride(slot)) return create;
    const site: Site = { slot, container: ownHandleOf(scope).container, replace: undefined };
    const { kind, source } = definition!;
    const chains = this.#currentChains();
    const prototype = kind === 'class' && !rules.lock ? (source as Class).prototype : undefined;
    const chain = prototype ? chains.of(prototype) : [];
    const isKnown = chain.length > 0 && chain.every(({ test }) => test === undefined);
    const callbacks = chain.map(({ extension }) => extension.run);
    const histories = this.#histories;
    const { container } = site;
    return () => {
      const service = create();
      if (!isObject(service)) return service;
      // A new instance of the class needs every callback of the chain, with nothing to decide: about a quarter faster.
      if (!isKnown || Object.getPrototypeOf(service) !== prototype || histories.get(service) !== undefined)
        return this.#extend(service, site);
      for (let i = 0; i < callbacks.length; i++) {
        const callback = callbacks[i];
        const result = callback(service, container);
        if (result !== undefined && result !== service)
          return this.#record(service, UNSEEN, follow(service, i, result, chains, 0, Infinity, site), chains.done);
      }
      histories.set(service, chains.done);
      return service;
    };
  }

  #extend(service: object, site: Site): unknown {
    const history = this.#recall(service);
    const holder = lockTime(site.slot) < lockTime(history.holder) ? site.slot : history.holder;
    const until = lockTime(holder);
    if (history.by !== undefined) {
      if (history.by.some(({ since }) => since > until)) return service;
      site.replace?.(history.result);
      return history.result && this.#extend(history.result, site);
    }

    const chains = this.#currentChains();
    const outcome = runExtensions(service, chains, history.upTo, until, site);
    if (outcome === false && holder === undefined) return service;
    return this.#record(
      service,
      history,
      typeof outcome === 'boolean' ? undefined : outcome,
      holder ? { upTo: chains.done.upTo, holder } : chains.done,
    );
  }

  #record(service: object, before: History, replacement: Replacement | undefined, progress: Progress): object | null {
    const result = replacement ? replacement.result : service;
    if (result !== service) this.#histories.set(service, { ...UNSEEN, ...replacement, before });
    if (result !== null) this.#histories.set(result, progress);
    return result;
  }

  #recall(service: object): History {
    const history = this.#histories.get(service);
    if (history !== undefined) return history.by?.some(({ isRemoved }) => isRemoved) ? history.before! : history;
    for (let scope = this.#parent; scope !== undefined; scope = scopeFactsOf(scope).parent) {
      const outer = extenders.get(scope);
      if (outer) return outer.#recall(service);
    }
    return UNSEEN;
  }

  #noteLock(service: object, slot: Slot): void {
    const history = this.#recall(service);
    if (lockTime(slot) < lockTime(history.holder)) this.#histories.set(service, { ...history, holder: slot });
  }

  /** A test double is left as it is. */
  #isOverride(slot: Slot): boolean {
    const { key, definition } = factsOf(slot);
    return this.#overrides.some((overrides) => overrides?.get(key) === definition);
  }

  #currentChains(): Chains {
    if (this.#parent === undefined) return (this.#chains ??= new Chains(this.own));
    // A parent does not know its scopes, so it cannot tell them that it has gained an extension.
    const all = this.#scope.lineage().flatMap((scope) => extenders.get(scope)?.own ?? []);
    if (this.#chains?.done.upTo !== Math.max(...all.map(({ serial }) => serial))) this.#chains = new Chains(all);
    return this.#chains;
  }
}

/** Gives the extension its author's own container, and ties its faults to that module. */
function onBehalfOf(author: Author, run: Extension, type: Type, scope: Scope): Extension {
  const shared = ownHandleOf(scope).container;
  const own = (author.handle as Handle | undefined)?.container ?? shared;
  return (service, c) => {
    try {
      return run(service, c === shared ? own : c);
    } catch (error) {
      throw noteOrigin(error, author.id, `the type ${nameOf(type)}`);
    }
  };
}

function lockTime(slot: Slot | undefined): number {
  return (slot && lockTimeOf(slot)) ?? Infinity;
}

function isSharedAndBuilt(slot: Slot): boolean {
  return serviceFactsOf(slot).isBuilt && recipeOf(slot).lifetime === 'shared';
}
