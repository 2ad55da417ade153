import { SlotRestrictionViolationError, type Class, type Key } from '../core/index.js';
import {
  assertChangeable,
  defineSupplied,
  Definition,
  dropRecipes,
  factsOf,
  isClass,
  ownHandleOf,
  scopeFactsOf,
  setHooks,
  slotsOf,
  viewOf,
  wiringOf,
  type Handle,
  type Scope,
  type Slot,
  type Undo,
  type Wiring,
} from '../core/internal.js';
import { analyse, spelledOut } from './analysis.js';
import { isBuiltIn } from './built-ins.js';
import { lineageOf } from './declarations.js';
import { fitToDouble } from './doubles.js';
import { builtInNotBuilt, ruleLocked } from './errors.js';
import { Literal } from './markers.js';
import { explainMissing, recipeFor, redirect } from './recipe.js';
import { checkRule, type CheckedRule } from './rules.js';
import type { ParameterReader } from './signature.js';
import { WeakList } from './weak-list.js';

/** What each class is supplied as; `complete` fills in the rest. */
const supplied = /* @__PURE__ */ new WeakMap<Class, Definition>();

/** The definitions of classes that were first asked for through a read-only view. */
const guests = /* @__PURE__ */ new WeakSet<Definition>();

const NO_RULES: readonly CheckedRule[] = [];

/** The keys whose rules apply to a class that is held under `key`, nearest first. */
function ruleKeys(lineage: readonly Class[], key: Key): Set<Key> {
  if (lineage.includes(key as Class)) return new Set(lineage);
  return new Set([lineage[0], key, ...lineage, ...(typeof key === 'function' ? lineageOf(key as Class) : [])]);
}

/** Whether a slot is there only because its class was asked for. */
function isOnlySupplied(slot: Slot): boolean {
  const { key, definition, extensions } = factsOf(slot);
  return (
    definition !== undefined &&
    extensions.length === 0 &&
    (definition === supplied.get(key as Class) || guests.has(definition))
  );
}

/** The autowiring of one container or scope, as the core sees it. A scope's starts from its parent's rules and reader. */
export class Autowirer implements Wiring {
  /** What users are given. In a WeakMap it would keep short-lived containers alive until a full collection. */
  wiring: object | undefined;
  #reader: ParameterReader | undefined;
  /** Newest first. */
  #rules = new Map<Key, CheckedRule[]>();
  /** The scopes below that have rules of their own. */
  #ruledScopes: WeakList<Autowirer> | undefined;

  constructor(readonly scope: Scope) {}

  get #parent(): Autowirer | undefined {
    const { parent } = scopeFactsOf(this.scope);
    return parent && (wiringOf(parent) as Autowirer | undefined);
  }

  get reader(): ParameterReader | undefined {
    return this.#reader ?? this.#parent?.reader;
  }

  useReader(reader: ParameterReader | undefined): void {
    this.#reader = reader;
    dropRecipes(this.scope);
  }

  /** A rule changes how services are built, so a lock on any of them refuses it. */
  addRule(key: Key, rule: CheckedRule, module: string | undefined): void {
    assertChangeable(this.scope, key);
    for (const facts of slotsOf(this.scope).map(factsOf)) {
      const { definition } = facts;
      if (!facts.rules.lock || definition?.kind !== 'class' || definition.stated === 'all') continue;
      if (ruleKeys(lineageOf(definition.source as Class), facts.key).has(key)) throw ruleLocked(key, facts, module);
    }
    const isFirst = this.#rules.size === 0;
    this.#rules.set(key, [
      { ...rule, overrides: scopeFactsOf(scopeFactsOf(this.scope).root).overrides },
      ...(this.#rules.get(key) ?? []),
    ]);
    dropRecipes(this.scope);
    for (let above = this.#parent; above; above = above.#parent) {
      if (isFirst) (above.#ruledScopes ??= new WeakList()).add(this);
      for (const slot of slotsOf(above.scope).filter(isOnlySupplied)) {
        const { key } = factsOf(slot);
        if (this.scope.find(key) === slot) this.#claim(key as Class);
      }
    }
  }

  /** Gives this scope its own slot for a class that its rules reach, as it would have had by asking before its parent did. */
  #claim(type: Class): void {
    const { scope } = this;
    if (
      !lineageOf(type).some((key) => this.#rules.has(key)) ||
      scope.lineage().some((each) => scopeFactsOf(each).state !== 'open')
    )
      return;
    const handle = ownHandleOf(scope);
    if (handle.isLocked(type)) return;
    try {
      defineSupplied(scope, type, this.supply(type, handle)!);
    } catch (error) {
      // The scope's restriction is no reason for a parent's read to fail.
      if (!(error instanceof SlotRestrictionViolationError)) throw error;
    }
  }

  snapshot(): Undo {
    const reader = this.#reader;
    const rules = new Map(this.#rules);
    return () => {
      this.#rules = rules;
      this.useReader(reader);
    };
  }

  copyTo(scope: Scope): void {
    const copy = new Autowirer(scope);
    copy.#reader = this.#reader;
    copy.#rules = new Map(this.#rules);
    setHooks(scope, { wiring: copy });
  }

  supply(key: Key, reader: Handle): Definition | undefined {
    if (typeof key !== 'function') return void explainMissing(key, reader);
    let definition = supplied.get(key as Class);
    if (definition === undefined) {
      if (!isClass(key)) return undefined;
      if (isBuiltIn(key)) throw builtInNotBuilt(key, reader);
      supplied.set(key, (definition = new Definition('class', key, 'shared', [])));
    }
    if (this.#ruledScopes)
      for (const scope of this.#ruledScopes.items()) if (!scope.scope.find(key)) scope.#claim(key as Class);
    if (reader.view !== ownHandleOf(this.scope).view) guests.add((definition = definition.with('shared')));
    return definition;
  }

  /** @param given What was passed to `make`. */
  complete(definition: Definition, slot: Slot, given?: CheckedRule): Definition {
    if (definition.stated === 'all' && given === undefined) return definition;
    const analysis = analyse(definition.source as Class, this.reader);
    if (definition.stated === 'all') return recipeFor(spelledOut(analysis, definition.dependencies!), [given!]);
    const { key } = factsOf(slot);
    const rules = this.#rulesFor(analysis.lineage, key).map((rule) =>
      rule.overrides?.get(key) === definition ? fitToDouble(rule, analysis) : rule,
    );
    const recipe = recipeFor(analysis, given ? [given, ...rules] : rules);
    if (guests.has(definition)) return redirect(recipe, (handle) => dependencyHandleOf(slot, handle));
    return definition.stated && definition.lifetime !== recipe.lifetime ? recipe.with(definition.lifetime) : recipe;
  }

  /** The arguments come after those that the class lists. If it lists none, they are for its last parameters. */
  completeWith(definition: Definition, slot: Slot, args: readonly unknown[]): Definition {
    const { keys, parameters } = analyse(definition.source as Class, this.reader).signature;
    const first = keys.length > 0 ? keys.length : Math.max(0, parameters.length - args.length);
    const byPosition = new Map(args.map((value, i) => [first + i, new Literal(value)]));
    return this.complete(definition, slot, { ...checkRule({}), args: byPosition });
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
