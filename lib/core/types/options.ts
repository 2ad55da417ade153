/** The options of a container and of its members. */

/** Anything that can stand behind a container: another container, a Map, another library's container. */
export interface Source {
  /** Gives the service. */
  get(key: never): unknown;
  /** Whether there is such a service. */
  has(key: never): boolean;
}

/** The second argument of `new Container` and of the builders. */
export interface ContainerOptions {
  /** Asked for what this container lacks. */
  fallback?: Source;
  /** Locks each shared service once it is built. */
  lockOnUse?: boolean;
}

/** What `dispose` takes. */
export interface DisposeOptions {
  /** The limit, in milliseconds, on waiting for services to close. */
  timeout?: number | undefined;
}
