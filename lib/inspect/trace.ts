/** `trace`: records what a container builds, and how long that takes. */
import type { Key, ReadOnlyContainer } from '../core/index.js';
import { cached, handleOf, listSome, type Build, type Handle } from '../core/internal.js';
import { listen } from './listen.js';
import { printable } from './text.js';
import type { Trace, TracedService } from './types.js';

/**
 * Records what a container and its scopes build until `stop()`: who asked for what, and how long it took.
 *
 * @example
 * const recording = trace(c);
 * await c.getAsync('app');
 * console.log(String(recording.stop()));
 */
export function trace(container: ReadOnlyContainer): Trace {
  return new Recording(handleOf(container, 'trace'));
}

/** The sums for one key. A long recording takes no more memory than a short one. */
interface Account {
  builds: number;
  ownTime: number;
  totalTime: number;
  readonly askedFor: Set<Key>;
  readonly missing: Set<Key>;
}

/** A build in flight. Its own time runs while it waits for no other. */
interface Run {
  readonly account: Account;
  /** Up to when its account has been charged. */
  since: number;
  waitsFor: number;
  readonly waiters: Run[];
}

class Recording implements Trace {
  readonly #accounts = new Map<Key, Account>();
  readonly #runs = new Map<Build, Run>();
  readonly #stopListening: () => void;

  constructor(viewer: Handle) {
    this.#stopListening = listen(viewer, {
      begin: (build) => this.#begin(build),
      end: (build) => this.#end(build),
      lack: (reader, key) => this.#runs.get(reader)?.account.missing.add(key),
      read: (reader, key, open) => {
        this.#runs.get(reader)?.account.askedFor.add(key);
        if (open) this.#wait(reader, open);
      },
    });
  }

  get services(): TracedService[] {
    this.#runs.forEach(charge);
    const services = new Map<Key, TracedService>();
    for (const [key, { builds, ownTime, totalTime, askedFor, missing }] of this.#accounts) {
      services.set(key, {
        key,
        builds,
        ownTime,
        totalTime,
        askedFor: [...askedFor],
        missing: [...missing],
        askedBy: [],
      });
    }
    for (const { key, askedFor } of services.values())
      for (const other of askedFor) services.get(other)?.askedBy.push(key);
    return [...services.values()];
  }

  stop(): this {
    this.#stopListening();
    this.#runs.forEach(charge);
    this.#runs.clear();
    return this;
  }

  toString(): string {
    const rows = this.services
      .sort((a, b) => b.ownTime - a.ownTime)
      .map(({ key, builds, ownTime, totalTime, askedBy }) => {
        const askers = listSome(askedBy, 3, printable);
        return [
          ownTime.toFixed(2),
          totalTime.toFixed(2),
          String(builds),
          printable(key) + (askers && `, for ${askers}`),
        ];
      });
    return [['own ms', 'total ms', 'builds', 'service'], ...rows]
      .map(
        ([own, total, builds, service]) => `${own.padStart(9)} ${total.padStart(9)} ${builds.padStart(7)}  ${service}`,
      )
      .join('\n');
  }

  #begin(build: Build): void {
    // The first read of a plain value goes through a build too, but nothing is made.
    if (build.definition.isValue && build.extensions.length === 0) return;
    const account = cached(this.#accounts, build.key, (): Account => ({
      builds: 0,
      ownTime: 0,
      totalTime: 0,
      askedFor: new Set(),
      missing: new Set(),
    }));
    account.builds++;
    this.#runs.set(build, { account, since: performance.now(), waitsFor: 0, waiters: [] });
    let reader = build.asker;
    while (reader !== undefined && !this.#runs.has(reader)) reader = reader.asker;
    if (reader) this.#wait(reader, build);
  }

  #wait(reader: Build, build: Build): void {
    const waiter = this.#runs.get(reader);
    const run = this.#runs.get(build);
    if (waiter === undefined || run === undefined) return;
    charge(waiter);
    waiter.waitsFor++;
    run.waiters.push(waiter);
  }

  #end(build: Build): void {
    const run = this.#runs.get(build);
    if (run === undefined) return;
    this.#runs.delete(build);
    charge(run);
    run.since = Infinity;
    for (const waiter of run.waiters) {
      charge(waiter);
      waiter.waitsFor--;
    }
  }
}

function charge(run: Run): void {
  const now = performance.now();
  // A factory may return without waiting for an async service that it started.
  if (run.since > now) return;
  run.account.totalTime += now - run.since;
  if (run.waitsFor === 0) run.account.ownTime += now - run.since;
  run.since = now;
}
