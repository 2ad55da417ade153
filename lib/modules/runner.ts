/** Calls the hooks of one module that has defined its services, from `preBoot` to `stop`. */
import type { Class, ReadOnlyContainer } from '../core/index.js';
import type { ModuleError } from './errors.js';
import { HookSignal } from './hook-signal.js';
import type { Participant } from './participant.js';
import type { HookContext } from './types.js';

export const START_PHASES = ['preBoot', 'preRegistration', 'registration', 'postRegistration', 'run'] as const;

export type StartPhase = (typeof START_PHASES)[number];

/** Each class that was given to `app.register`, with the instance that the next middleware gets. */
export type Registered = Map<Class, unknown>;

export class Runner {
  /** Whether it has something to stop. */
  #isStarted: boolean;
  #isInterrupted = false;
  #isInRun = false;
  /** The signal that `run` was given. */
  #running: HookSignal | undefined;

  /** @param view What `run` and `stop` are given. */
  constructor(
    readonly participant: Participant,
    readonly view: ReadOnlyContainer,
  ) {
    this.#isStarted = !START_PHASES.some((phase) => this.takesPartIn(phase));
    participant.record.status = 'registered';
  }

  /** Whether `stop` has any effect: the module has that member, or its `run` has taken the signal. */
  get isStoppable(): boolean {
    return this.participant.members.stop !== undefined || this.#running?.isTaken === true;
  }

  takesPartIn(phase: StartPhase): boolean {
    const { participant } = this;
    return phase === 'registration' ? participant.hasMiddleware : participant.members[phase] !== undefined;
  }

  /** Takes the module through a phase that it takes part in. Gives the error if it fails. */
  perform(phase: StartPhase, registered: Registered): Promise<ModuleError | undefined> {
    const { participant } = this;
    return participant.attempt(phase, async () => {
      if (phase === 'run') return this.#run();
      if (phase === 'registration') await this.#register(registered);
      else await participant.limit(`${phase}()`, participant.members[phase]!(participant.container));
      this.#isStarted = true;
    });
  }

  /** Asks a `run` that is under way, or still to come, to end. */
  interrupt(): void {
    this.#isInterrupted = true;
    if (this.#isInRun) this.#running!.abort();
  }

  /** Does nothing the second time. Gives the error if it fails. */
  async stop(): Promise<ModuleError | undefined> {
    const { participant, view } = this;
    const { members, record } = participant;
    this.#running?.abort();
    if (!this.#isStarted) return undefined;
    this.#isStarted = false;
    const stop = (): unknown => this.#signalled('stop()', new HookSignal(), (hook) => members.stop!(view, hook));
    const error = members.stop && (await participant.attempt('stop', stop));
    if (!record.isOut) record.status = 'stopped';
    return error;
  }

  /** Takes back a `stop`, by running the module again. Gives the error if that fails. */
  async restart(): Promise<ModuleError | undefined> {
    if (this.takesPartIn('run')) return this.perform('run', new Map());
    this.#isStarted = true;
    this.participant.record.status = 'registered';
    return undefined;
  }

  async #run(): Promise<void> {
    const { members, record } = this.participant;
    this.#running = new HookSignal();
    if (this.#isInterrupted) this.#running.abort();
    this.#isInRun = true;
    try {
      const hasRun = (await this.#signalled('run()', this.#running, (hook) => members.run!(this.view, hook))) !== false;
      record.status = hasRun ? 'executed' : 'not-executed';
      this.#isStarted ||= hasRun;
    } finally {
      this.#isInRun = false;
    }
  }

  /** Calls a hook with `signal`, which aborts if the hook fails or runs out of time. */
  async #signalled(what: string, signal: HookSignal, call: (hook: HookContext) => unknown): Promise<unknown> {
    try {
      return await this.participant.limit(what, call(signal.context));
    } catch (error) {
      signal.abort(error);
      throw error;
    }
  }

  /** What the middleware returns counts only once it has got through all the classes. */
  async #register(registered: Registered): Promise<void> {
    const { participant } = this;
    const middleware = await participant.middleware();
    const replacements: Registered = new Map();
    await participant.limit("The middleware's setup()", middleware.setup?.());
    for (const [type, instance] of registered) {
      const result = await participant.limit("The middleware's process()", middleware.process(instance));
      if (result instanceof type) replacements.set(type, result);
    }
    await participant.limit("The middleware's tearDown()", middleware.tearDown?.());
    for (const [type, instance] of replacements) registered.set(type, instance);
  }
}
