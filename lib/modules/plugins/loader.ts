/**
 * Loads, unloads and reloads an application's plugins, one call at a time. A plugin is set up and started in its own
 * scope, and the host changes only in a last step that cannot fail. So there is nothing in the host to roll back.
 */
import { ContainerError, type Class } from '../../core/index.js';
import { didYouMean, quote, type Handle } from '../../core/internal.js';
import { findCycles } from '../../graph/cycles.js';
import { ModuleError } from '../errors.js';
import { ModuleRecord } from '../record.js';
import type { Roster } from '../roster.js';
import { admit, idFor, type Company } from './admission.js';
import { Plugin } from './plugin.js';
import type { Terms } from './terms.js';

export interface LoaderSettings {
  readonly host: Handle;
  readonly roster: Roster;
  readonly classes: readonly Class[];
  /** Reports a failure that nothing rejects with. */
  warn(error: ModuleError): Promise<void>;
}

/** What one call has done so far. */
class Call {
  /** The plugins that it has made, each after those that it requires. */
  readonly coming: Plugin[] = [];
  /** The versions that they replace, in the same order. */
  leaving: Plugin[] = [];
  /** What went wrong in stopping and disposing, which does not fail the call. */
  readonly errors: ModuleError[] = [];
}

export class Loader {
  /** By id, in the order of their first loading. */
  readonly loaded = new Map<string, Plugin>();
  readonly #settings: LoaderSettings;
  #queue: Promise<unknown> = Promise.resolve();
  #current: Call | undefined;
  #isInterrupted = false;

  constructor(settings: LoaderSettings) {
    this.#settings = settings;
  }

  /** Gives the plugin's id. */
  load(source: object, terms: Terms): Promise<string> {
    return this.#inTurn(async (call) => {
      const company = { added: this.#settings.roster, loaded: this.loaded };
      try {
        const plugin = await this.#prepare(new ModuleRecord(idFor(source, company), source), terms, company, call);
        await this.#start(plugin);
        this.#publish(call);
        return plugin.id;
      } catch (error) {
        await this.#drop(call.coming, call);
        throw error;
      }
    });
  }

  unload(id: string): Promise<void> {
    return this.#inTurn((call) => this.#unload(this.#withDependents(this.#find(id)), call));
  }

  reload(id: string, source: object | undefined): Promise<void> {
    return this.#inTurn(async (call) => {
      const old = this.#find(id);
      const stopped: Plugin[] = [];
      call.leaving = this.#withDependents(old);
      try {
        await this.#startSuccessors(source ?? old.record.source, stopped, call);
        this.#publish(call);
      } catch (error) {
        await this.#drop(call.coming, call);
        await this.#restart(stopped, call);
        throw error;
      }
      await this.#drop(call.leaving, call);
    });
  }

  /** Asks the `run` of each plugin that is being loaded, or has yet to be, to end. */
  interrupt(): void {
    this.#isInterrupted = true;
    for (const plugin of this.#current?.coming ?? []) plugin.interrupt();
  }

  /** Unloads every plugin, once the calls so far are done. Gives what went wrong. */
  unloadAll(): Promise<ModuleError[]> {
    return this.#inTurn(async (call) => {
      await this.#unload(this.#requiredFirst(), call);
      return call.errors.splice(0);
    });
  }

  async #inTurn<T>(work: (call: Call) => Promise<T>): Promise<T> {
    const call = new Call();
    const result = this.#queue.then(() => work((this.#current = call)).finally(() => (this.#current = undefined)));
    const ignore = (): void => {};
    this.#queue = result.then(ignore, ignore);
    // After the turn, so that `onError` can make calls of its own.
    await this.#queue;
    for (const error of call.errors) await this.#settings.warn(error);
    return result;
  }

  #find(id: string): Plugin {
    const plugin = this.loaded.get(id);
    if (plugin) return plugin;
    const advice = this.#settings.roster.find(id)
      ? 'That module was added, so it stays until the application stops.'
      : didYouMean(id, this.loaded.keys()) || 'Call load() first.';
    throw new ContainerError('MISSING_MODULE', `No loaded plugin has the id ${quote(id)}. ${advice}`);
  }

  #requiredFirst(): Plugin[] {
    return findCycles<Plugin, string>({
      nodes: this.loaded.values(),
      edgesOf: ({ record }) => record.requires,
      targetOf: (id) => this.loaded.get(id),
    }).order;
  }

  /** `plugin`, then those that require it at any depth, each after what it requires. */
  #withDependents(plugin: Plugin): Plugin[] {
    const found = new Map([[plugin.id, plugin]]);
    for (const other of this.#requiredFirst()) {
      if (other.record.requires.some((id) => found.has(id))) found.set(other.id, other);
    }
    return [...found.values()];
  }

  /** Makes a plugin, and takes it up to where it could start. */
  async #prepare(record: ModuleRecord, terms: Terms, company: Company, call: Call): Promise<Plugin> {
    const plugin = new Plugin(record, terms, this.#settings.host);
    const isReload = call.leaving.length > 0;
    call.coming.push(plugin);
    await plugin.attempt('order', () => admit(plugin, record.source, company, isReload));
    const members = await plugin.build();
    if (members !== record.source) await plugin.attempt('order', () => admit(plugin, members, company, isReload));
    await plugin.define();
    this.#assertFree(plugin, call);
    await plugin.judgeExports();
    return plugin;
  }

  #start(plugin: Plugin): Promise<void> {
    if (this.#isInterrupted) plugin.interrupt();
    return plugin.start(this.#settings.classes);
  }

  /**
   * Starts a new version of each plugin that is leaving. New code starts before anything stops, so its failure disturbs
   * nothing. A module that is used again may keep its state on itself, so that stops before it runs again.
   *
   * @param stopped Gains the old versions that this stops, each before those that require it.
   */
  async #startSuccessors(source: object, stopped: Plugin[], call: Call): Promise<void> {
    const [old, ...dependents] = call.leaving;
    const company = { added: this.#settings.roster, loaded: new Map(this.loaded) };
    const prepare = async ({ id, terms }: Plugin, module: object): Promise<Plugin> => {
      const plugin = await this.#prepare(new ModuleRecord(id, module), terms, company, call);
      company.loaded.set(id, plugin);
      return plugin;
    };
    const isNewCode = source !== old.record.source;

    const next = await prepare(old, source);
    if (isNewCode) await this.#start(next);
    for (const plugin of (isNewCode ? dependents : call.leaving).filter((each) => each.isStoppable).reverse()) {
      stopped.unshift(plugin);
      call.errors.push(...(await plugin.stop()));
    }
    if (!isNewCode) await this.#start(next);
    for (const plugin of dependents) await this.#start(await prepare(plugin, plugin.record.source));
  }

  /** After a reload that failed. A plugin that cannot run again is unloaded. */
  async #restart(stopped: readonly Plugin[], call: Call): Promise<void> {
    for (const plugin of stopped) {
      if (!this.loaded.has(plugin.id)) continue;
      if (!plugin.record.isOut) call.errors.push(...(await plugin.restart()));
      if (plugin.record.isOut) await this.#unload(this.#withDependents(plugin), call);
    }
  }

  #assertFree(plugin: Plugin, { coming, leaving }: Call): void {
    const exportsOf = (plugins: Plugin[]): Plugin['exports'][] => plugins.map(({ exports }) => exports);
    try {
      const earlier = coming.slice(0, coming.indexOf(plugin));
      plugin.exports.assertFree(this.#settings.host, exportsOf(leaving), exportsOf(earlier));
    } catch (cause) {
      throw new ModuleError(plugin.id, 'export', cause);
    }
  }

  /** Puts the new exports in the place of the old, with no moment between at which a reader could miss one. */
  #publish(call: Call): void {
    const { host } = this.#settings;
    const { coming, leaving } = call;
    // One of the host's modules may have taken a key while the plugins started.
    for (const plugin of coming) this.#assertFree(plugin, call);
    for (const plugin of leaving) plugin.exports.withdraw(host);
    for (const plugin of coming) {
      plugin.exports.publish(host);
      this.loaded.set(plugin.id, plugin);
    }
    // A reload must not change the order of `tagged`.
    if (leaving.length > 0) for (const plugin of this.loaded.values()) plugin.exports.placeLast(host);
  }

  async #unload(plugins: readonly Plugin[], call: Call): Promise<void> {
    await this.#drop(plugins, call);
    for (const { id } of plugins) this.loaded.delete(id);
  }

  /** Last first. */
  async #drop(plugins: readonly Plugin[], call: Call): Promise<void> {
    for (const plugin of [...plugins].reverse()) call.errors.push(...(await plugin.drop()));
  }
}
