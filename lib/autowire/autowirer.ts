import { readOnly, SlotRestrictionViolationError, type Class, type Key } from '../core/index.js';
import { contextOf, Definition, isClass, type Context, type Entry, type Store, type Wiring } from '../core/internal.js';
import { analyse, spelledOut } from './analysis.js';
import { isBuiltIn } from './built-ins.js';
import { lineageOf } from './declarations.js';
import { fitToDouble } from './doubles.js';
import { builtInNotBuilt, ruleLocked } from './errors.js';
import { explainMissing, recipeFor, redirect } from './recipe.js';
import type { CheckedRule } from './rules.js';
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
function isOnlySupplied({ key, definition, extensions }: Entry): boolean {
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

  constructor(readonly store: Store) {}

  get #parent(): Autowirer | undefined {
    return this.store.parent?.wiring() as Autowirer | undefined;
  }

  get reader(): ParameterReader | undefined {
    return this.#reader ?? this.#parent?.reader;
  }

  useReader(reader: ParameterReader | undefined): void {
    this.#reader = reader;
    this.store.dropRecipes();
  }

  /** A rule changes how services are built, so a lock on any of them refuses it. */
  addRule(key: Key, rule: CheckedRule): void {
    this.store.assertOpen(key);
    for (const entry of this.store.entries?.values() ?? []) {
      const { definition } = entry;
      if (!entry.rules.locked || definition?.kind !== 'class' || definition.stated === 'all') continue;
      if (ruleKeys(lineageOf(definition.source as Class), entry.key).has(key)) throw ruleLocked(key, entry);
    }
    const isFirst = this.#rules.size === 0;
    this.#rules.set(key, [
      { ...rule, overrides: this.store.root.installer?.overrides },
      ...(this.#rules.get(key) ?? []),
    ]);
    this.store.dropRecipes();
    for (let above = this.#parent; above; above = above.#parent) {
      if (isFirst) (above.#ruledScopes ??= new WeakList()).add(this);
      for (const entry of above.store.entries?.values() ?? []) {
        if (isOnlySupplied(entry) && this.store.find(entry.key) === entry) this.#claim(entry.key as Class);
      }
    }
  }

  /** Gives this scope its own slot for a class that its rules reach, as it would have had by asking before its parent did. */
  #claim(type: Class): void {
    const { store } = this;
    if (!lineageOf(type).some((key) => this.#rules.has(key)) || store.lineage().some(({ state }) => state !== 'open'))
      return;
    if (store.context.rules(type).some(({ locked }) => locked)) return;
    const entry = store.entry(type);
    try {
      entry.propose(this.supply(type, store.context)!);
      entry.tentative = false;
    } catch (error) {
      // The scope's restriction is no reason for a parent's read to fail.
      if (!(error instanceof SlotRestrictionViolationError)) throw error;
    }
  }

  snapshot(): () => void {
    const reader = this.#reader;
    const rules = new Map(this.#rules);
    return () => {
      this.#rules = rules;
      this.useReader(reader);
    };
  }

  supply(key: Key, reader: Context): Definition | undefined {
    if (typeof key !== 'function') return void explainMissing(key, reader);
    let definition = supplied.get(key as Class);
    if (definition === undefined) {
      if (!isClass(key)) return undefined;
      if (isBuiltIn(key)) throw builtInNotBuilt(key, reader);
      supplied.set(key, (definition = new Definition('class', key, 'shared', [])));
    }
    if (this.#ruledScopes)
      for (const scope of this.#ruledScopes.items()) if (!scope.store.find(key)) scope.#claim(key as Class);
    if (reader.view !== this.store.context.view) guests.add((definition = definition.with('shared')));
    return definition;
  }

  /** @param given What was passed to `make`. */
  complete(definition: Definition, entry: Entry, given?: CheckedRule): Definition {
    if (definition.stated === 'all' && given === undefined) return definition;
    const analysis = analyse(definition.source as Class, this.reader);
    if (definition.stated === 'all') return recipeFor(spelledOut(analysis, definition.dependencies!), [given!]);
    const rules = this.#rulesFor(analysis.lineage, entry.key).map((rule) =>
      rule.overrides?.get(entry.key) === definition ? fitToDouble(rule, analysis) : rule,
    );
    const recipe = recipeFor(analysis, given ? [given, ...rules] : rules);
    if (guests.has(definition)) return redirect(recipe, (context) => contextFor(entry, context));
    return definition.stated && definition.lifetime !== recipe.lifetime ? recipe.with(definition.lifetime) : recipe;
  }

  #rulesFor(lineage: readonly Class[], key: Key): readonly CheckedRule[] {
    if (this.#rules.size === 0 && this.store.parent === undefined) return NO_RULES;
    return [...ruleKeys(lineage, key)].flatMap((ruleKey) => this.#rulesOn(ruleKey));
  }

  #rulesOn(key: Key): CheckedRule[] {
    const parent = this.#parent;
    return [...(this.#rules.get(key) ?? []), ...(parent ? parent.#rulesOn(key) : [])];
  }
}

/**
 * The context that the dependencies of `entry` are read through. A class that came in through a read-only view may be
 * anyone's, so it reads through a view too: neither it nor a class that it brings in is given the writable container.
 */
export function contextFor(entry: Entry, context: Context): Context {
  const isExposed = guests.has(entry.definition!) && context.view === entry.store.context.view;
  return isExposed ? contextOf(readOnly(context.container as never), 'autowire') : context;
}
