/** A plugin's exports: the aliases by which the host, and the plugins that require it, read from its scope. */
import { ContainerError, type Key } from '../../core/index.js';
import {
  changeSlot,
  defineSupplied,
  stopWaitingForReads,
  didYouMean,
  ExportMarker,
  factsOf,
  lifetimeOf,
  markNotOwned,
  ownHandleOf,
  ownSlotOf,
  pathTo,
  Pending,
  pendingServiceOf,
  placeLast,
  quote,
  runningBuildOf,
  scopeFactsOf,
  slotsOf,
  toDefinition,
  withdraw,
  type Handle,
  type Scope,
  type Slot,
} from '../../core/internal.js';

type Tags = readonly (string | symbol)[];

export class Exports {
  readonly keys: readonly Key[];
  readonly #plugin: Handle;
  /** For each key that is in the host, the tags that the host's slot has only through this plugin. */
  readonly #published = new Map<Key, Tags>();
  /** The builds that readers outside the plugin are waiting for. */
  readonly #awaited = new Set<Pending>();

  /** Refuses a key that the plugin cannot export. `plugin` is the handle of its scope, with its author. */
  constructor(plugin: Handle, keys: readonly Key[]) {
    this.#plugin = plugin;
    this.keys = [...new Set(keys)];
    for (const key of this.keys) {
      const slot = ownSlotOf(plugin.scope, key);
      if (slot === undefined || factsOf(slot).definition === undefined) {
        const own = slotsOf(plugin.scope).map((each) => factsOf(each).key);
        throw this.#refusal(key, `it does not define it. ${didYouMean(key, own) || 'Define it, or take it out.'}`);
      }
      if (lifetimeOf(slot) === 'scoped') {
        const advice = 'Make it shared or fresh, or list only the others as exports.';
        throw this.#refusal(key, `it is scoped, and the host's scopes are not the plugin's. ${advice}`);
      }
    }
  }

  get #id(): string {
    return this.#plugin.author!.id;
  }

  /**
   * Throws if one of the keys is taken.
   *
   * @param leaving The exports that a reload is about to withdraw.
   * @param coming Those that it is about to publish before these.
   */
  assertFree(host: Handle, leaving: readonly Exports[], coming: readonly Exports[]): void {
    for (const key of this.keys) {
      const slot = host.find(key);
      const rival = coming.find((other) => other.keys.includes(key));
      const isLeaving = leaving.some((other) => other.#isIn(slot));
      if (rival === undefined && (isLeaving || (slot === undefined && !host.has(key)))) continue;
      const module = rival ? rival.#id : slot && factsOf(slot).author?.id;
      const owner = module === undefined ? 'the host' : `module ${quote(module)}`;
      throw this.#refusal(key, `${owner} has that key already. Export yours under another id.`);
    }
  }

  /** The shared ones that have restrictions, which can judge a factory only by what it builds. */
  restricted(): Key[] {
    const { scope } = this.#plugin;
    return this.keys.filter((key) => scope.restrictionsOn(key).length > 0 && lifetimeOf(scope.find(key)!) === 'shared');
  }

  publish({ scope }: Handle): void {
    const author = { id: this.#id };
    for (const key of this.keys) {
      const marker = new ExportMarker(this.#plugin, key, (reader, take) => {
        this.#assertNotCaptive(key, reader.scope);
        return this.#handOver(key, reader, take);
      });
      const slot = changeSlot(scope, key, { action: 'replace', definition: toDefinition(marker) }, author);
      const tags = this.#tagsOf(key).filter((tag) => !factsOf(slot).rules.tags.includes(tag));
      if (tags.length > 0) changeSlot(scope, key, { action: 'tag', tags });
      this.#published.set(key, tags);
    }
  }

  /** A key that one of the host's modules has since assigned is that module's, and stays. */
  withdraw(host: Handle): void {
    for (const slot of this.#slotsIn(host)) withdraw(slot, this.#published.get(factsOf(slot).key)!);
    this.#published.clear();
  }

  /** Puts the keys after all others in the host's definition order. */
  placeLast(host: Handle): void {
    this.#slotsIn(host).forEach(placeLast);
  }

  /** Defines the keys in the scope of a plugin that requires this one. That one reads this version for life. */
  lendTo(scope: Scope): void {
    for (const key of this.keys) {
      const marker = new ExportMarker(this.#plugin, key, (reader, take) => this.#handOver(key, reader, take));
      defineSupplied(scope, key, toDefinition(marker));
      const tags = this.#tagsOf(key);
      if (tags.length > 0) changeSlot(scope, key, { action: 'tag', tags });
    }
  }

  /** Once the plugin's scope is disposed: fails those who still wait for an export, or they would hold up the host. */
  failReaders(): void {
    const shared = this.keys.flatMap((key) => pendingServiceOf(this.#plugin.find(key)!) ?? []);
    for (const pending of [...shared, ...this.#awaited]) {
      if (pending.isSettled) continue;
      const message = `Plugin ${quote(this.#id)} was unloaded before ${quote(pending.cause)} had settled.`;
      pending.reject(new ContainerError('DISPOSED', message, { id: pending.cause }));
    }
  }

  #handOver(key: Key, reader: Handle, take: () => unknown): unknown {
    const service = take();
    const alias = runningBuildOf(reader.scope)!;
    // Else a build of the plugin's that never ends would keep the reader's scope from being disposed.
    stopWaitingForReads(alias);
    // What a promise settles to is the plugin's to dispose, even if the reader's factory returns it.
    const shared = pendingServiceOf(this.#plugin.find(key)!);
    if (shared) markNotOwned(alias, shared);
    if (service instanceof Pending) {
      const forget = (): boolean => this.#awaited.delete(service);
      this.#awaited.add(service);
      service.done.then(forget, forget);
    }
    return service;
  }

  /** What the host or another plugin keeps would outlive this plugin. A request's scope is expected not to. */
  #assertNotCaptive(key: Key, scope: Scope): void {
    const running = runningBuildOf(scope);
    const holder = running?.nearestKept;
    if (holder === undefined) return;
    const isInHost = scopeFactsOf(holder.scope).parent === undefined;
    // Of all scopes, only a plugin's has an author.
    const plugin = isInHost ? undefined : ownHandleOf(holder.scope).author;
    if (!isInHost && plugin === undefined) return;
    const otherWay = plugin ? `, or have plugin ${quote(plugin.id)} require ${quote(this.#id)}` : '';
    const message =
      `${quote(holder.key)} is shared, so it cannot use ${quote(key)}, which goes when plugin ${quote(this.#id)} is ` +
      `unloaded. Inject it with lazy(), and call that on each use${otherWay}.`;
    throw new ContainerError('CAPTIVE_EXPORT', message, { id: key, path: pathTo(running) });
  }

  #tagsOf(key: Key): Tags {
    return factsOf(this.#plugin.find(key)!).rules.tags;
  }

  #isIn(slot: Slot | undefined): boolean {
    return ExportMarker.pluginOf(slot) === this.#plugin;
  }

  #slotsIn(host: Handle): Slot[] {
    return [...this.#published.keys()].map((key) => host.find(key)!).filter((slot) => this.#isIn(slot));
  }

  #refusal(key: Key, why: string): ContainerError {
    return new ContainerError('INVALID_EXPORT', `Plugin ${quote(this.#id)} cannot export ${quote(key)}: ${why}`, {
      id: key,
    });
  }
}
