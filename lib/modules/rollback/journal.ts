/** Adds to the undo log what a module's turn changes besides slots: what it builds, its hooks, and plain data. */
import type { Key } from '../../core/index.js';
import {
  addedStepOf,
  changeSlot,
  disposeSince,
  dropRecipes,
  factsOf,
  hooksOf,
  isObject,
  observe,
  serviceFactsOf,
  setAuthor,
  setHooks,
  targetOf,
  tick,
  undoAll,
  undoOf,
  type Author,
  type Build,
  type Scope,
  type Slot,
  type Undo,
} from '../../core/internal.js';
import { backUp } from './backup.js';
import { TypeExtender } from '../type-extender.js';

/** One module's turn, from the moment that this is made. */
export class Journal {
  readonly #scope: Scope;
  readonly #startedAt: number;
  readonly #logFrom: number;
  readonly #changed = new Set<Key>();
  readonly #built = new Set<Key>();
  readonly #backedUp = new Set<unknown>();

  /**
   * @param undoLog The log of the whole boot. The turn is its tail.
   * @param guest The optional module whose turn it is.
   */
  constructor(
    scope: Scope,
    readonly undoLog: Undo[],
    readonly guest: Author | undefined,
  ) {
    this.#scope = scope;
    this.#startedAt = tick(scope);
    this.#logFrom = undoLog.length;
    const wiring = hooksOf(scope)?.wiring;
    const restoreRules = wiring?.snapshot();
    undoLog.push(() => {
      setHooks(scope, { wiring });
      restoreRules?.();
      dropRecipes(scope);
    });
  }

  /** Runs `work`, noting what it causes to be built. */
  watch<T>(work: () => Promise<T>): Promise<T> {
    const lent = new Set<Slot>();
    const stopObserving = observe(this.#scope, {
      enter: (build) => {
        this.#willBuild(build);
        // A class that autowiring supplies in a guest's turn gets the guest's handle, which a rollback turns read-only.
        if (!this.guest || !factsOf(build.slot).isTentative) return;
        lent.add(build.slot);
        setAuthor(build.slot, this.guest);
      },
      leave: ({ slot }) => lent.delete(slot) && setAuthor(slot, undefined),
    });
    return work().finally(stopObserving);
  }

  willChange(key: Key): void {
    this.#changed.add(key);
  }

  #willBuild({ slot, definition, isKept, wait }: Build): void {
    const { key, scope, extensions, isTentative } = factsOf(slot);
    const isShared = isKept && definition.lifetime === 'shared';
    if (scope !== this.#scope || wait?.pending !== undefined || !(isShared || isTentative)) return;
    this.#built.add(key);
    const undo = undoOf(slot);
    // Autowiring has only just supplied a tentative class.
    if (isTentative) this.undoLog.push(() => changeSlot(scope, key, { action: 'withdraw' }));
    else this.undoLog.push(() => this.#wouldBeExtendedTwice(slot) || undo());
    if (extensions.length > 0 || addedStepOf(scope) !== undefined) this.#backUp(existingService(slot));
  }

  #backUp(subject: unknown): void {
    const restore = this.#backedUp.has(subject) ? undefined : backUp(subject);
    if (restore === undefined) return;
    this.#backedUp.add(subject);
    this.undoLog.push(restore);
    const extender = TypeExtender.find(this.#scope);
    if (extender) this.undoLog.push(extender.snapshot(subject as object));
  }

  /** Undoes the turn, and disposes what it built. If a disposer throws, the turn is undone all the same. */
  async rollBack(timeout: number | undefined): Promise<void> {
    try {
      // First, while the slots still have the disposers that the module gave them.
      await disposeSince(this.#scope, this.#startedAt, new Set([...this.#changed, ...this.#built]), timeout);
    } finally {
      undoAll(this.undoLog.splice(this.#logFrom));
    }
  }

  /** An object that was assigned as a value, and that other modules' extensions have changed in place for good. */
  #wouldBeExtendedTwice(slot: Slot): boolean {
    const { key, definition, extensions } = factsOf(slot);
    const { service } = serviceFactsOf(slot);
    if (this.#changed.has(key) || extensions.length === 0 || !definition!.isValue) return false;
    return isObject(service) && service === definition!.source && !this.#backedUp.has(service);
  }
}

/** What a slot's extensions will be given, if that exists already: its service, its value, or an alias's target's. */
function existingService(slot: Slot): unknown {
  const chain = new Set([slot]);
  for (const step of chain) {
    const { kind, isValue, source } = factsOf(step).definition!;
    const { service } = serviceFactsOf(step);
    if (service !== undefined) return service;
    if (isValue) return source;
    const target = kind === 'alias' ? targetOf(step) : undefined;
    if (target) chain.add(target);
  }
  return undefined;
}
