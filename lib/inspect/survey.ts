/**
 * The graph of declared dependencies, which `describe`, `validate` and `graph` all read. Making it runs no factory
 * and defines nothing, and no step of it recurses over services, so it can be as deep as it likes.
 */
import type { Key } from '../core/index.js';
import {
  assertKey,
  Entry,
  Marker,
  Mode,
  recipeOf,
  TaggedMarker,
  type Context,
  type Definition,
  type Dependency,
  type Lifetime,
  type Store,
} from '../core/internal.js';
import type { DependencyDescription } from './types.js';

export interface Edge extends DependencyDescription {
  readonly to: Node;
}

type Manner = Omit<DependencyDescription, 'key'>;

const PLAIN: Manner = { isOptional: false, isLazy: false, tag: undefined };

/** Where a key that has no slot comes from. */
export type Origin = 'fallback' | 'scope' | 'missing';

/** A service as one container builds it. A fresh service of a parent has one node for the parent and one for the scope. */
export class Node {
  readonly edges: Edge[] = [];
  /** What was thrown on the way to its dependencies. A build would throw the same. */
  readonly faults: unknown[] = [];
  /** Whether it needs a key that the viewer may not know of. Such a key gets no edge. */
  hasHidden = false;
  recipe: Definition | undefined = undefined;
  /** For an alias, the end of its chain, once that is known. */
  end: Node | undefined = undefined;

  /** @param store The container or scope that it is built against. */
  constructor(
    readonly key: Key,
    readonly store: Store,
    readonly entry?: Entry,
    readonly origin?: Origin,
  ) {}

  /** Whether it is a function that is given the container. */
  get isOpaque(): boolean {
    return this.recipe !== undefined && this.recipe.dependencies === undefined;
  }
}

export class Survey {
  /** The viewer's keys in definition order, then what they lead to. */
  readonly nodes: Node[] = [];
  /** The nodes of the viewer's keys. */
  readonly defined: readonly Node[];
  readonly #known = new Map<Store, Map<Entry | Key, Node>>();
  /** Entries for the classes that autowiring would supply. No store holds them. */
  readonly #supplied = new Map<Store, Map<Key, Entry>>();
  readonly #tagged = new Map<Context, Map<string | symbol, Entry[]>>();

  constructor(
    readonly viewer: Context,
    readonly scopeKeys: ReadonlySet<Key> = new Set(),
  ) {
    this.defined = viewer.keys().map((key) => this.#nodeOf(viewer.find(key)!, viewer.store));
    // The list grows while it is walked.
    for (const node of this.nodes) {
      const dependencies = node.recipe?.dependencies;
      if (!dependencies?.length) continue;
      const context = node.store.contextFor(node.entry!);
      for (const dependency of dependencies) {
        try {
          this.#follow(node, dependency, context, PLAIN);
        } catch (error) {
          node.faults.push(error);
        }
      }
    }
  }

  /** The node that a chain of aliases ends in. That is an alias itself if the chain is a loop or leads to no one key. */
  endOf(node: Node): Node {
    const chain = new Set<Node>();
    while (node.end === undefined && node.recipe?.kind === 'alias' && !chain.has(node)) {
      chain.add(node);
      const [edge] = node.edges;
      if (edge !== undefined && !edge.isLazy && edge.tag === undefined) node = edge.to;
    }
    for (const alias of chain) alias.end = node.end ?? node;
    return node.end ?? node;
  }

  lifetimeOf(node: Node): Lifetime | undefined {
    const { recipe, origin } = this.endOf(node);
    if (origin) return origin === 'scope' ? 'scoped' : undefined;
    return recipe?.kind === 'alias' ? undefined : recipe?.lifetime;
  }

  #follow(from: Node, dependency: Dependency, context: Context, manner: Manner): void {
    if (!(dependency instanceof Marker)) return this.#link(from, dependency, context, manner);
    const { kind } = dependency;
    if (dependency instanceof TaggedMarker) {
      const { tag } = dependency;
      const entries = cached(
        cached(this.#tagged, context, () => new Map()),
        tag,
        () => dependency.entries(context),
      );
      for (const entry of entries) this.#linkEntry(from, entry, { ...manner, tag });
    } else if (kind === 'inherited') {
      const entry = from.entry!.store.parent?.find(from.key);
      if (entry) this.#linkEntry(from, entry, manner);
      else this.#linkOutside(from, from.key, context, manner);
    } else if (kind === 'optional' || kind === 'lazy' || kind === 'ref') {
      const match = dependency.match?.(context);
      if (dependency.match && match === undefined && kind !== 'optional')
        return void dependency.read(context, Mode.Read);
      const isOptional = kind === 'optional' ? match === undefined : manner.isOptional;
      this.#follow(from, match ?? dependency.target!, context, {
        ...manner,
        isOptional,
        isLazy: manner.isLazy || kind === 'lazy',
      });
    } else if (kind === 'fault') {
      dependency.read(context, Mode.Read);
    }
  }

  #link(from: Node, key: Key, context: Context, manner: Manner): void {
    assertKey(key, [from.key]);
    const entry = context.find(key) ?? (manner.isOptional ? undefined : this.#supply(key, context));
    if (entry) this.#linkEntry(from, entry, manner);
    else this.#linkOutside(from, key, context, manner);
  }

  #linkEntry(from: Node, entry: Entry, manner: Manner): void {
    if (this.viewer.sees(entry.key, entry.store.depth))
      from.edges.push({ key: entry.key, ...manner, to: this.#nodeOf(entry, from.store) });
    else from.hasHidden = true;
  }

  #linkOutside(from: Node, key: Key, context: Context, manner: Manner): void {
    const { store } = from;
    // A definition made through a view asks only for what that view's user wrote.
    if (context.limits !== this.viewer.limits && !this.viewer.sees(key, 0)) return void (from.hasHidden = true);
    const origin = context.fallbackHas(key) ? 'fallback' : this.scopeKeys.has(key) ? 'scope' : 'missing';
    from.edges.push({ key, ...manner, to: this.#add(store, key, () => new Node(key, store, undefined, origin)) });
  }

  /** What `Context.supply` would define. */
  #supply(key: Key, context: Context): Entry | undefined {
    const store = context.store.wiring() && context.store.lineage().findLast(({ ownWiring }) => ownWiring);
    if (!store || !context.sees(key, store.depth) || context.has(key) || this.scopeKeys.has(key)) return undefined;
    const supplied = cached(this.#supplied, store, () => new Map<Key, Entry>());
    const definition = supplied.has(key) ? undefined : store.ownWiring!.supply(key, context);
    if (definition) supplied.set(key, Object.assign(new Entry(key, store), { definition, tentative: true }));
    return supplied.get(key);
  }

  #nodeOf(entry: Entry, asker: Store): Node {
    let recipe: Definition | undefined;
    let fault: unknown;
    try {
      // The recipe of an alias differs only in its lifetime, and finding that out could define an autowired class.
      recipe = entry.definition!.kind === 'alias' ? entry.definition : recipeOf(entry);
    } catch (error) {
      fault = error;
    }
    const store = recipe?.lifetime === 'shared' ? entry.store : asker;
    return this.#add(store, entry, () => {
      const node = new Node(entry.key, store, entry);
      node.recipe = recipe;
      if (recipe === undefined) node.faults.push(fault);
      return node;
    });
  }

  #add(store: Store, identity: Entry | Key, make: () => Node): Node {
    return cached(
      cached(this.#known, store, () => new Map()),
      identity,
      () => {
        const node = make();
        this.nodes.push(node);
        return node;
      },
    );
  }
}

/** What `map` holds for `key`, made on first use. */
export function cached<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}
