/** The part that autowiring plays in a container: it supplies classes, and completes their definitions. */
import { isBuiltIn } from '../classes/built-ins.js';
import { lineageOf } from '../classes/lineage.js';
import { ContainerError, type Class, type Key } from '../core/index.js';
import {
  assertChangeable,
  defineSupplied,
  dropRecipes,
  factsOf,
  isClass,
  lockTimeOf,
  ownHandleOf,
  ownSlotOf,
  scopeFactsOf,
  setHooks,
  slotsOf,
  tick,
  viewOf,
  wiringOf,
  type Definition,
  type Handle,
  type Scope,
  type Slot,
  type Undo,
  type Wiring,
} from '../core/internal.js';
import { analyse, spelledOut } from './analysis.js';
import { fitToDouble } from './doubles.js';
import { builtInNotBuilt, ruleLocked, warnOfEarlyLock } from './errors.js';
import { Fault, Literal } from './markers.js';
import { explainMissing, recipeFor, redirect, ruleForArguments } from './recipe.js';
import { areSame, combine, type Readers, type Setting } from './readers.js';
import type { CheckedRule } from './rules.js';
import { guests, isOnlySupplied, suppliedDefinition } from './supplied.js';
import { WeakList } from './weak-list.js';

const isFault = (dependency: unknown): boolean => dependency instanceof Fault;

const NO_RULES: readonly CheckedRule[] = [];

/** The keys whose rules apply to a class that is held under `key`, nearest first. */
function ruleKeys(lineage: readonly Class[], key: Key): Set<Key> {
  if (lineage.includes(key as Class)) return new Set(lineage);
  return new Set([lineage[0], key, ...lineage, ...(typeof key === 'function' ? lineageOf(key as Class) : [])]);
}

/** The autowiring of one container or scope. A scope's starts from its parent's rules and readers. */
export class Autowirer implements Wiring {
  /** What users are given. In a WeakMap it would keep short-lived containers alive until a full collection. */
  wiring: object | undefined;
  /** Newest first. A locked class goes by the one that was in force when it was locked. */
  #settings: readonly Setting[] = [];
  /** Newest first. */
  #rules = new Map<Key, CheckedRule[]>();
  /** The scopes below that have autowiring of their own. */
  #below: WeakList<Autowirer> | undefined;

  constructor(readonly scope: Scope) {
    for (let above = this.#parent; above; above = above.#parent) (above.#below ??= new WeakList()).add(this);
  }

  get #parent(): Autowirer | undefined {
    const { parent } = scopeFactsOf(this.scope);
    return parent && (wiringOf(parent) as Autowirer | undefined);
  }

  /** Those that were turned on here or in a parent by `time`. */
  readers(time = Infinity): Readers {
    return combine(this.#settingAt(time), this.#parent?.readers(time));
  }

  #settingAt(time: number): Setting | undefined {
    return this.#settings.find((setting) => setting.time <= time);
  }

  #wasOnAt(time: number): boolean {
    const parent = this.#parent;
    return this.#settingAt(time) !== undefined || (parent !== undefined && parent.#wasOnAt(time));
  }

  /** Turns on `readers`, beside those that are on already. */
  useReaders(readers: Readers): void {
    const [last] = this.#settings;
    const current = this.readers();
    if (last && areSame(combine(readers, current), current)) return;
    this.#settings = [{ ...combine(readers, last), time: tick(this.scope) }, ...this.#settings];
    dropRecipes(this.scope);
    this.#claimAll();
  }

  /** A rule changes how services are built, so a lock on any of them refuses it. */
  addRule(key: Key, rule: CheckedRule, module: string | undefined): void {
    assertChangeable(this.scope, key);
    for (const facts of slotsOf(this.scope).map(factsOf)) {
      const { definition } = facts;
      if (!facts.rules.lock || definition?.kind !== 'class' || definition.stated === 'all') continue;
      if (ruleKeys(lineageOf(definition.source as Class), facts.key).has(key)) throw ruleLocked(key, facts, module);
    }
    this.#rules.set(key, [
      { ...rule, overrides: [scopeFactsOf(scopeFactsOf(this.scope).root).overrides] },
      ...(this.#rules.get(key) ?? []),
    ]);
    dropRecipes(this.scope);
    this.#claimAll();
  }

  #claimAll(): void {
    for (let above = this.#parent; above; above = above.#parent)
      for (const slot of slotsOf(above.scope)) this.#claim(slot);
  }

  /** Whether this scope could build the class in another way than a parent does. */
  #mayDiffer(type: Class): boolean {
    const analysis = analyse(type, this.readers());
    const { lineage } = analysis;
    if (lineage.some((key) => this.#rules.has(key))) return true;
    return recipeFor(analysis, this.#rulesFor(lineage, type)).dependencies!.some((each) => !(each instanceof Literal));
  }

  /** Gives this scope its own slot for a class that a parent was asked for, as it would have had by asking first. */
  #claim(theirs: Slot): void {
    const { scope } = this;
    const type = factsOf(theirs).key as Class;
    if (!isOnlySupplied(theirs) || scope.lineage().some((each) => scopeFactsOf(each).state !== 'open')) return;
    const handle = ownHandleOf(scope);
    if (handle.find(type) !== theirs || handle.isLocked(type)) return;
    try {
      if (this.#mayDiffer(type)) defineSupplied(scope, type, this.supply(type, handle)!);
    } catch (error) {
      // What only the scope refuses, or cannot read, is no reason for a parent's read to fail.
      if (!(error instanceof ContainerError)) throw error;
    }
  }

  snapshot(): Undo {
    const settings = this.#settings;
    const rules = new Map(this.#rules);
    return () => {
      this.#rules = rules;
      this.#settings = settings;
      dropRecipes(this.scope);
    };
  }

  copyTo(scope: Scope): void {
    const copy = new Autowirer(scope);
    copy.#settings = this.#settings;
    const { overrides } = scopeFactsOf(scopeFactsOf(scope).root);
    const copyRule = (rule: CheckedRule): CheckedRule => ({ ...rule, overrides: [...rule.overrides!, overrides] });
    for (const [key, rules] of this.#rules) copy.#rules.set(key, rules.map(copyRule));
    setHooks(scope, { wiring: copy });
  }

  supply(key: Key, reader: Handle): Definition | undefined {
    if (typeof key !== 'function') return void explainMissing(key, reader);
    let definition = suppliedDefinition(key as Class, () => {
      if (isClass(key) && isBuiltIn(key)) throw builtInNotBuilt(key, reader);
      return isClass(key);
    });
    if (definition === undefined) return undefined;
    if (reader.view !== ownHandleOf(this.scope).view) guests.add((definition = definition.with('shared')));
    return definition;
  }

  /** @param given What was passed to `make`. */
  complete(definition: Definition, slot: Slot, given?: CheckedRule): Definition {
    if (definition.stated === 'all' && given === undefined) return definition;
    // Only names in the caller's own `args` need the readers of today.
    const isByName = given !== undefined && [...given.args.keys()].some((place) => typeof place === 'string');
    const lockTime = isByName ? undefined : lockTimeOf(slot);
    const analysis = analyse(definition.source as Class, this.readers(lockTime));
    if (definition.stated === 'all') return recipeFor(spelledOut(analysis, definition.dependencies!), [given!]);
    const { key, scope } = factsOf(slot);
    if (this.#below && ownSlotOf(scope, key) === slot) for (const below of this.#below.items()) below.#claim(slot);
    const rules = this.#rulesFor(analysis.lineage, key).map((rule) =>
      rule.overrides?.some((each) => each?.get(key) === definition) ? fitToDouble(rule, analysis) : rule,
    );
    const recipe = recipeFor(analysis, given ? [given, ...rules] : rules);
    if (lockTime !== undefined && !given && !this.#wasOnAt(lockTime) && recipe.dependencies!.some(isFault)) {
      // It could be built when it was locked, so turning autowiring on must not break it.
      warnOfEarlyLock(key, analysis.type);
      return definition;
    }
    if (guests.has(definition)) return redirect(recipe, (handle) => dependencyHandleOf(slot, handle));
    return definition.stated && definition.lifetime !== recipe.lifetime ? recipe.with(definition.lifetime) : recipe;
  }

  completeWith(definition: Definition, slot: Slot, args: readonly unknown[]): Definition {
    const analysis = analyse(definition.source as Class, this.readers(lockTimeOf(slot)));
    return this.complete(definition, slot, ruleForArguments(analysis, args));
  }

  #rulesFor(lineage: readonly Class[], key: Key): readonly CheckedRule[] {
    if (this.#rules.size === 0 && this.#parent === undefined) return NO_RULES;
    return [...ruleKeys(lineage, key)].flatMap((ruleKey) => this.#rulesOn(ruleKey));
  }

  #rulesOn(key: Key): CheckedRule[] {
    const parent = this.#parent;
    return [...(this.#rules.get(key) ?? []), ...(parent ? parent.#rulesOn(key) : [])];
  }
}

/**
 * The handle that the dependencies of `slot` are read through. A class that came in through a read-only view may be
 * anyone's, so it reads through a view too: neither it nor a class that it brings in is given the writable container.
 */
export function dependencyHandleOf(slot: Slot, handle: Handle): Handle {
  const { definition, scope } = factsOf(slot);
  const isExposed = guests.has(definition!) && handle.view === ownHandleOf(scope).view;
  return isExposed ? viewOf(handle) : handle;
}
