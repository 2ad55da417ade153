/** Chooses between the cache and the compiler. */
import { ContainerError, ref, tagged } from '../core/index.js';
import { Cache, type CacheEntry, type Manifest } from './cache.js';
import { codeOf, ConfigError } from './errors.js';
import { loadImports } from './imports.js';
import { lazily } from './lazy.js';
import type { Origin } from './origin.js';
import { statOf } from './paths.js';
import type { Steps } from './steps.js';
import { slotboxVersion } from './version.js';

export type Install = (c: object) => void;

export interface Policy {
  cacheDir: string | undefined;
  /** Whether a cache is used without a look at the config. */
  trustsCache: boolean;
  /** Whether other modules may define what the config refers to. */
  mayBePartial: boolean;
  /** Whether to compile in any case, so that the classes are judged as they are now. */
  ignoresCache?: boolean;
}

/** The generated function that installs a config, from the cache or compiled now, with its modules loaded. */
export function* prepare(origin: Origin, policy: Policy): Steps<Install> {
  const cache = new Cache(origin, policy.cacheDir);
  const cached = policy.ignoresCache ? undefined : cache.read();
  if (cached && (yield* isUsable(cached.manifest, origin, policy))) {
    try {
      const { install, traitsHold } = yield* link(cached, origin);
      if (traitsHold || (policy.trustsCache && !statOf(origin.path))) return install;
    } catch (error) {
      // A class may have moved to another autoloader. If it is gone, the compiler says where the config names it.
      const hasMoved =
        error instanceof ContainerError && ['MODULE_NOT_FOUND', 'EXPORT_NOT_FOUND'].includes(codeOf(error));
      if (!hasMoved || policy.trustsCache) throw error;
    }
  }
  // A warm start does not load the compiler.
  const { compile } = require('./compile.js') as typeof import('./compile.js');
  const entry = cache.write(yield* compile(origin, policy.mayBePartial));
  return (yield* link(entry, origin)).install;
}

function* isUsable(manifest: Manifest, origin: Origin, { trustsCache, mayBePartial }: Policy): Steps<boolean> {
  if (manifest.isPartial && !mayBePartial) return false;
  // A deployment without its config has nothing to compile, and any release can run a cache in a format that it knows.
  if (manifest.slotbox !== slotboxVersion() && !(trustsCache && !statOf(origin.path))) return false;
  if (trustsCache && !manifest.usesConfig) return true;
  try {
    // The main config comes last, and if it has changed, the others may no longer be its imports.
    for (const { name, fingerprint } of manifest.sources.toReversed()) {
      if ((yield* origin.open(name)).fingerprint !== fingerprint) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof ConfigError) return false;
    throw error;
  }
}

function* link({ manifest, load }: CacheEntry, origin: Origin): Steps<{ install: Install; traitsHold: boolean }> {
  const program = load();
  const { values, traitsHold } = yield* loadImports(program.exporters, program.imports, origin);
  return {
    install: program.link({ ContainerError, ref, tagged, ...(manifest.usesAutowire ? lazily.autowire() : {}) }, values),
    traitsHold,
  };
}
