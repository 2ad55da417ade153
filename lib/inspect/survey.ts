/**
 * The graph of declared dependencies, which `describe`, `validate` and `graph` all read. Making it runs no factory
 * and defines nothing, and no step of it recurses over services, so it can be as deep as it likes.
 */
import type { Key } from '../core/index.js';
import {
  assertKey,
  cached,
  CustomMarker,
  factsOf,
  handleFor,
  looseSlot,
  Marker,
  Mode,
  recipeOf,
  scopeFactsOf,
  scopeWith,
  TaggedMarker,
  targetOf,
  wiringOf,
  type Definition,
  type Dependency,
  type Handle,
  type Lifetime,
  type Scope,
  type Slot,
  type SlotFacts,
} from '../core/internal.js';
import type { DependencyDescription } from './types.js';

export interface Edge extends DependencyDescription {
  readonly to: Node;
}

type Manner = Omit<DependencyDescription, 'key'>;

const PLAIN: Manner = { isOptional: false, isLazy: false, tag: undefined };

/** Where a key that has no slot comes from. */
export type Origin = 'fallback' | 'scope' | 'missing';

/** A service as one container builds it. A parent's fresh service has one node for the parent and one for the scope. */
export class Node {
  readonly edges: Edge[] = [];
  /** What was thrown on the way to its dependencies. A build would throw the same. */
  readonly faults: unknown[] = [];
  /** Whether it needs a key that the viewer may not know of. Such a key gets no edge. */
  hasHidden = false;
  recipe: Definition | undefined = undefined;
  /** For an alias, the end of its chain, once that is known. */
  end: Node | undefined = undefined;

  readonly facts: SlotFacts | undefined;

  /** @param scope The container or scope that it is built against. */
  constructor(
    readonly key: Key,
    readonly scope: Scope,
    readonly slot?: Slot,
    readonly origin?: Origin,
  ) {
    this.facts = slot && factsOf(slot);
  }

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
  readonly #known = new Map<Scope, Map<Slot | Key, Node>>();
  /** Slots for the classes that autowiring would supply. No scope holds them. */
  readonly #supplied = new Map<Scope, Map<Key, Slot>>();
  readonly #tagged = new Map<Handle, Map<string | symbol, Slot[]>>();

  constructor(
    readonly viewer: Handle,
    readonly scopeKeys: ReadonlySet<Key> = new Set(),
  ) {
    this.defined = viewer.keys().map((key) => this.#nodeOf(viewer.find(key)!, viewer.scope));
    // The list grows while it is walked.
    for (const node of this.nodes) {
      const dependencies = node.recipe?.dependencies;
      if (!dependencies?.length) continue;
      const handle = handleFor(node.slot!, node.scope, undefined);
      for (const dependency of dependencies) {
        try {
          this.#follow(node, dependency, handle, PLAIN);
        } catch (error) {
          node.faults.push(error);
        }
      }
    }
  }

  /** The node that a chain of aliases ends in. It is an alias itself if the chain loops or leads to no one key. */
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

  #follow(from: Node, dependency: Dependency, handle: Handle, manner: Manner): void {
    if (!(dependency instanceof Marker)) return this.#link(from, dependency, handle, manner);
    const { kind } = dependency;
    if (dependency instanceof TaggedMarker) {
      const { tag } = dependency;
      const slots = cached(
        cached(this.#tagged, handle, () => new Map()),
        tag,
        () => dependency.keysIn(handle).map((key) => handle.find(key)!),
      );
      for (const slot of slots) this.#linkSlot(from, slot, { ...manner, tag });
    } else if (kind === 'inherited') {
      const slot = targetOf(from.slot!);
      if (slot) this.#linkSlot(from, slot, manner);
      else this.#linkOutside(from, from.key, handle, manner);
    } else if (kind === 'optional' || kind === 'lazy' || kind === 'ref') {
      const chooser = dependency instanceof CustomMarker && dependency.match ? dependency : undefined;
      const match = chooser?.match!(handle);
      if (chooser && match === undefined && kind !== 'optional') return void chooser.read(handle, Mode.Read);
      const isOptional = kind === 'optional' ? match === undefined : manner.isOptional;
      this.#follow(from, match ?? dependency.target!, handle, {
        ...manner,
        isOptional,
        isLazy: manner.isLazy || kind === 'lazy',
      });
    } else if (kind === 'fault') {
      (dependency as CustomMarker).read(handle, Mode.Read);
    }
  }

  #link(from: Node, key: Key, handle: Handle, manner: Manner): void {
    assertKey(key, [from.key]);
    const slot = handle.find(key) ?? (manner.isOptional ? undefined : this.#supply(key, handle));
    if (slot) this.#linkSlot(from, slot, manner);
    else this.#linkOutside(from, key, handle, manner);
  }

  #linkSlot(from: Node, slot: Slot, manner: Manner): void {
    const { key, scope } = factsOf(slot);
    if (this.viewer.sees(key, scopeFactsOf(scope).depth))
      from.edges.push({ key, ...manner, to: this.#nodeOf(slot, from.scope) });
    else from.hasHidden = true;
  }

  #linkOutside(from: Node, key: Key, handle: Handle, manner: Manner): void {
    const { scope } = from;
    // A definition made through a view asks only for what that view's user wrote.
    if (handle.limits !== this.viewer.limits && !this.viewer.sees(key, 0)) return void (from.hasHidden = true);
    const origin = handle.fallbackHas(key) ? 'fallback' : this.scopeKeys.has(key) ? 'scope' : 'missing';
    from.edges.push({ key, ...manner, to: this.#add(scope, key, () => new Node(key, scope, undefined, origin)) });
  }

  /** What autowiring would define. */
  #supply(key: Key, handle: Handle): Slot | undefined {
    const scope = scopeWith('wiring', handle.scope);
    if (!scope || !handle.sees(key, scopeFactsOf(scope).depth) || handle.has(key) || this.scopeKeys.has(key))
      return undefined;
    const supplied = cached(this.#supplied, scope, () => new Map<Key, Slot>());
    const definition = supplied.has(key) ? undefined : wiringOf(scope)!.supply(key, handle);
    if (definition) supplied.set(key, looseSlot(scope, key, { definition }));
    return supplied.get(key);
  }

  #nodeOf(slot: Slot, asker: Scope): Node {
    const { key, definition, scope: owner } = factsOf(slot);
    let recipe: Definition | undefined;
    let fault: unknown;
    try {
      // The recipe of an alias differs only in its lifetime, and finding that out could define an autowired class.
      recipe = definition!.kind === 'alias' ? definition : recipeOf(slot);
    } catch (error) {
      fault = error;
    }
    const scope = recipe?.lifetime === 'shared' ? owner : asker;
    return this.#add(scope, slot, () => {
      const node = new Node(key, scope, slot);
      node.recipe = recipe;
      if (recipe === undefined) node.faults.push(fault);
      return node;
    });
  }

  #add(scope: Scope, identity: Slot | Key, make: () => Node): Node {
    return cached(
      cached(this.#known, scope, () => new Map()),
      identity,
      () => {
        const node = make();
        this.nodes.push(node);
        return node;
      },
    );
  }
}
