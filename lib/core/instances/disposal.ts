/** Disposes what a scope owns: one service at a time, dependents first, while the rest can still be read. */
import type { Scope } from '../registry/scope.js';
import { cached } from '../support/cached.js';
import { ContainerError } from '../support/errors.js';
import { isObject, quote } from '../support/names.js';
import { isDoneWithin } from '../support/promises.js';
import { warnOnce } from '../support/warn.js';
import type { Key } from '../types/index.js';
import { hasDisposer } from './disposers.js';
import { instancesOf, type Disposal, type Instance, type Work } from './instance.js';
import { dependenciesFirst } from './order.js';
import { disposerFor } from './ownership.js';

const DONE = /* @__PURE__ */ Promise.resolve();

/** Every call gives the same promise. `timeout` is for each piece of work in flight, and for each disposer. */
export function dispose(scope: Scope, timeout?: number): Promise<void> {
  const instances = instancesOf(scope);
  if (scope.state !== 'open') return instances.disposal?.done ?? DONE;
  if (!scope.parent) dropShortcuts(scope);
  // Most scopes hold nothing to dispose, and finding that out first saves them an async function.
  if (!instances.work?.size && !hasAnyDisposer(scope)) {
    scope.state = 'closed';
    return DONE;
  }
  scope.state = 'disposing';
  const { done, ended } = (instances.disposal = new ScopeDisposal(scope, timeout));
  // A request's transaction must end before the pool does.
  holdParents(scope, 'the disposal of a scope', ended);
  return done;
}

/** Tells a scope whose disposal has begun, or even ended, that a service has joined its list. */
export function noteLateArrival(scope: Scope): void {
  (instancesOf(scope).disposal ??= new ScopeDisposal(scope, undefined)).onListed();
}

/** Makes the disposal of each parent of `scope` wait for `done`. */
export function holdParents(scope: Scope, name: string, done: Promise<unknown>): void {
  for (const parent of scope.parent?.lineage() ?? [])
    instancesOf(parent).waitFor({ name, done, mustEnd: false, from: scope });
}

/** From now on, each read must find out whether its service has been disposed. */
function dropShortcuts(root: Scope): void {
  root.common.dropProofs();
  for (const slot of root.slots!.values()) slot.isReady = false;
}

function hasAnyDisposer(scope: Scope): boolean {
  for (let instance = instancesOf(scope).newest; instance !== undefined; instance = instance.earlier) {
    if (hasDisposer(scope, instance.slot, instance.service)) return true;
  }
  return false;
}

/** Disposes some of a scope's services ahead of time, and takes them off its list. */
export async function disposeEarly(scope: Scope, chosen: readonly Instance[], timeout?: number): Promise<void> {
  const instances = instancesOf(scope);
  const run = new DisposerRun(scope, timeout);
  const isChosen = new Set(chosen);
  const services = servicesOf(instances.listed(), scope).filter(([builder]) => isChosen.has(builder));
  for (const instance of chosen) instances.unlist(instance);
  for (const holders of services.reverse()) await run.dispose(holders);
  run.throwFailures();
}

/** Each service once, as the instances that hold it, with dependencies before their dependents. */
function servicesOf(listed: readonly Instance[], scope: Scope): Instance[][] {
  const holders = new Map<unknown, Instance[]>();
  for (const instance of dependenciesFirst(listed, scope)) {
    cached(holders, isObject(instance.service) ? instance.service : instance, () => []).push(instance);
  }
  return [...holders.values()];
}

/** Calls disposers, and gathers what goes wrong. */
class DisposerRun {
  readonly #errors: unknown[] = [];
  readonly #failed: string[] = [];
  readonly #stuck: string[] = [];

  constructor(
    readonly scope: Scope,
    readonly timeout: number | undefined,
  ) {}

  /** Tells whether there was a disposer to call. */
  async dispose(holders: readonly Instance[]): Promise<boolean> {
    const { key } = holders[0].slot;
    try {
      const disposer = disposerFor(this.scope, holders);
      if (!disposer) return false;
      const isDone = await isDoneWithin(disposer(), this.timeout);
      if (!isDone) this.noteStuck(`the disposer of ${quote(key)}`, key);
    } catch (error) {
      this.#errors.push(error);
      this.#failed.push(quote(key));
    }
    return true;
  }

  noteStuck(name: string, id?: Key): void {
    const message = `Disposal gave up on ${name} after ${this.timeout} ms. Look at what it awaits, or allow more time.`;
    this.#errors.push(new ContainerError('DISPOSE_TIMEOUT', message, { id }));
    this.#stuck.push(name);
  }

  throwFailures(): void {
    if (this.#errors.length === 0) return;
    const failed = this.#failed.length > 0 ? `Could not dispose ${this.#failed.join(', ')}. ` : '';
    const stuck = this.#stuck.length > 0 ? `Gave up after ${this.timeout} ms on ${this.#stuck.join(', ')}. ` : '';
    throw new AggregateError(this.#errors.splice(0), `${failed}${stuck}The causes are in this error's \`errors\`.`);
  }
}

class ScopeDisposal implements Disposal {
  readonly ended: Promise<void>;
  /** The user's copy, whose rejection is not handled by our waiting for `ended`. */
  readonly done: Promise<void>;
  readonly #run: DisposerRun;
  /** The services that wait for their turn, the next one last. */
  #queue: Instance[][] = [];
  #hasNewServices = true;
  /** What disposes the services that arrive after the end, one run at a time. */
  #lateRuns = DONE;
  readonly #reached = new Set<Instance>();
  /** The objects that have been disposed, and the assignments that they came from. */
  readonly #disposedObjects = new Set<unknown>();
  readonly #disposedAssignments = new Set<number>();

  constructor(
    readonly scope: Scope,
    readonly timeout: number | undefined,
  ) {
    this.#run = new DisposerRun(scope, timeout);
    // Lets `dispose` store the disposal before any disposer runs.
    this.ended = scope.state === 'closed' ? DONE : DONE.then(() => this.#disposeAll());
    this.done = this.ended === DONE ? DONE : this.ended.then();
  }

  hasDisposed({ service, assignedAt }: Instance): boolean {
    return this.#disposedAssignments.has(assignedAt) || this.#disposedObjects.has(service);
  }

  onListed(): void {
    this.#hasNewServices = true;
    if (this.scope.state !== 'closed') return;
    // Nobody is left to hear of a failure.
    const warn = (error: Error): void => warnOnce(this, 'SLOTBOX_DISPOSAL_FAILED', error.message);
    this.#lateRuns = this.#lateRuns.then(() => this.#disposeAll()).catch(warn);
  }

  async #disposeAll(): Promise<void> {
    const instances = instancesOf(this.scope);
    for (;;) {
      if (instances.work?.size) await this.#awaitWork(instances.work);
      const holders = this.#takeNext();
      if (!holders) break;
      if (await this.#run.dispose(holders)) this.#noteDisposed(holders);
    }
    this.scope.state = 'closed';
    this.#run.throwFailures();
  }

  /** Waits for the work that there is, and for what follows from it. Under steady traffic there is never none. */
  async #awaitWork(all: Set<Work>): Promise<void> {
    let batch = [...all];
    const scopes = new Set(batch.flatMap((work) => work.from ?? []));
    while (batch.length > 0) {
      // Whoever started the work hears of its failure.
      const areDone = await Promise.all(batch.map((work) => isDoneWithin(work.done, this.timeout).catch(() => true)));
      const late = batch.filter((_, i) => !areDone[i]);
      const stuck = late.filter((work) => !work.hasFinished?.());
      for (const work of stuck) this.#run.noteStuck(work.name);
      for (const work of [...stuck, ...late]) work.giveUp?.();
      for (const work of batch) all.delete(work);
      batch = [...all].filter((work) => work.mustEnd || scopes.has(work.from!));
    }
  }

  /** The next service that has a disposer. The others are passed over, and stay readable to the end. */
  #takeNext(): Instance[] | undefined {
    const { scope } = this;
    if (this.#hasNewServices) {
      const remaining = instancesOf(scope)
        .listed()
        .filter((each) => !this.#reached.has(each) && !this.#disposedObjects.has(each.service));
      this.#queue = servicesOf(remaining, scope);
      this.#hasNewServices = false;
    }
    for (let holders = this.#queue.pop(); holders; holders = this.#queue.pop()) {
      for (const instance of holders) this.#reached.add(instance);
      if (holders.some(({ slot, service }) => hasDisposer(scope, slot, service))) return holders;
    }
    return undefined;
  }

  #noteDisposed(holders: readonly Instance[]): void {
    for (const { service, assignedAt } of holders) {
      if (isObject(service)) this.#disposedObjects.add(service);
      this.#disposedAssignments.add(assignedAt);
    }
  }
}

/** Lets go of a service that its slot no longer gives, unless that has yet to be disposed. */
export function release(scope: Scope, outermost: Instance): void {
  const instances = instancesOf(scope);
  for (let instance: Instance | undefined = outermost; instance; instance = instance.inner) {
    instances.uncacheScoped(instance);
    if (!hasDisposer(scope, instance.slot, instance.service)) instances.unlist(instance);
  }
}
