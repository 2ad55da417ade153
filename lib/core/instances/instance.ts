/** What a scope has built: its cache of services, and the list of those that it may have to dispose. */
import type { Dependency } from '../model/markers.js';
import type { Scope, Slot } from '../registry/scope.js';
import { isObject } from '../support/names.js';

/** Where the build of a service goes on when an extension comes after it was built. */
export interface Base {
  readonly service: unknown;
  readonly nextExtension: number;
  /** The build that made the service, if it is open or async. */
  readonly build: object | undefined;
}

/** One shared or scoped service. It is cached from the moment that its build has to wait, or else when it is built. */
export class Instance {
  isBuilt = false;
  service: unknown = undefined;
  /** The build, while it is open, and for good if the service is async; see resolve/build.ts. */
  build: object | undefined = undefined;
  /** Set until a late extension has succeeded, so that a retry builds no second service. */
  base: Base | undefined = undefined;
  /** The one of the same assignment that an extension made this from. */
  inner: Instance | undefined = undefined;
  /** The next one in the same bucket of the scope's cache. */
  next: Instance | undefined = undefined;

  /** The container's clock when it was built. */
  builtAt = 0;
  /** The slot's needs, for when the slot has been assigned again. */
  lastNeeds: readonly Dependency[];
  // Its neighbours in the scope's list.
  earlier: Instance | undefined = undefined;
  later: Instance | undefined = undefined;
  /** If an extension made it from a service that is not ours: that service. */
  madeFrom: unknown = undefined;

  /** @param assignedAt Tells which assignment of the slot this is the service of. */
  constructor(
    readonly slot: Slot,
    readonly assignedAt: number,
  ) {
    this.lastNeeds = slot.needs;
  }

  /** Whether its slot still holds the definition that it came from. */
  get isCurrent(): boolean {
    return this.slot.assignedAt === this.assignedAt;
  }

  get needs(): readonly Dependency[] {
    return this.isCurrent ? this.slot.needs : this.lastNeeds;
  }
}

/** Something that disposal must wait for. */
export interface Work {
  /** Completes "Disposal gave up on …". */
  readonly name: string;
  readonly done: Promise<unknown>;
  /** False for work that requests keep starting. Disposal waits for what there is, but not until there is none. */
  readonly mustEnd: boolean;
  /** The scope below that it comes from. Disposal also waits for whatever more that scope goes on to do. */
  readonly from?: Scope;
  /** For a build: whether it has its service, and only waits for others. */
  hasFinished?(): boolean;
  /** For a build: lets what has been built be listed without it. */
  giveUp?(): void;
}

/** What disposal.ts leaves here once it has begun. */
export interface Disposal {
  readonly done: Promise<void>;
  hasDisposed(instance: Instance): boolean;
  /** Takes what a build has made since the disposal began, or even since it ended. */
  onListed(): void;
}

/** A power of two. Slots that are assigned one after the other get buckets of their own. */
const BUCKETS = 16;

export class Instances {
  /** The scoped services, by their slot's number. This is several times as fast to make and read as a Map. */
  #buckets: (Instance | undefined)[] | undefined = undefined;
  /** The end of the list of services to dispose, in which each comes after what it was built from. */
  newest: Instance | undefined = undefined;
  /** Every object that has been in the list. It is made when a scope below first asks. */
  #everListed: WeakSet<object> | undefined = undefined;
  work: Set<Work> | undefined = undefined;
  disposal: Disposal | undefined = undefined;

  /** The scoped service of `slot`'s present assignment. */
  findScoped({ assignedAt }: Slot): Instance | undefined {
    let instance = this.#buckets?.[assignedAt & (BUCKETS - 1)];
    while (instance !== undefined && instance.assignedAt !== assignedAt) instance = instance.next;
    return instance;
  }

  /** It hides any that is there for the same assignment. */
  cacheScoped(instance: Instance): void {
    const buckets = (this.#buckets ??= new Array<Instance | undefined>(BUCKETS));
    const position = instance.assignedAt & (BUCKETS - 1);
    instance.next = buckets[position];
    buckets[position] = instance;
  }

  uncacheScoped(instance: Instance): void {
    const position = instance.assignedAt & (BUCKETS - 1);
    let before = this.#buckets?.[position];
    if (before === instance) this.#buckets![position] = instance.next;
    while (before && before.next !== instance) before = before.next;
    if (before) before.next = instance.next;
  }

  /** Takes `instance` as the scope's to dispose. */
  list(instance: Instance): void {
    const { service } = instance;
    instance.lastNeeds = instance.needs;
    instance.earlier = this.newest;
    if (this.newest) this.newest.later = instance;
    this.newest = instance;
    if (this.#everListed && isObject(service)) this.#everListed.add(service);
  }

  unlist(instance: Instance): void {
    const { earlier, later } = instance;
    if (earlier) earlier.later = later;
    if (later) later.earlier = earlier;
    else if (this.newest === instance) this.newest = earlier;
    instance.earlier = instance.later = undefined;
  }

  /** The list, oldest first. */
  listed(): Instance[] {
    const instances: Instance[] = [];
    for (let instance = this.newest; instance; instance = instance.earlier) instances.push(instance);
    return instances.reverse();
  }

  hasEverListed(service: object): boolean {
    this.#everListed ??= new WeakSet(
      this.listed()
        .map((instance) => instance.service)
        .filter(isObject),
    );
    return this.#everListed.has(service);
  }

  /** Makes disposal wait for `work`, whether that succeeds or fails. */
  waitFor(work: Work): void {
    (this.work ??= new Set()).add(work);
    const forget = (): boolean => this.work!.delete(work);
    work.done.then(forget, forget);
  }
}

export function instancesOf(scope: Scope): Instances {
  return (scope.instances ??= new Instances()) as Instances;
}

/** What `scope` would find in the cache for `slot`. A build that failed may have left it empty. */
export function findInstance(slot: Slot, scope: Scope): Instance | undefined {
  if (slot.recipe?.lifetime === 'scoped') return instancesOf(scope).findScoped(slot);
  return slot.instance as Instance | undefined;
}
