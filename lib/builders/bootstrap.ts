import type { Container, ContainerOptions, Registry } from '../core/index.js';
import { describeValue, invalidArgument, type Untyped } from '../core/internal.js';
import { ModularContainerBuilder } from './modular.js';

/**
 * Makes containers from one function.
 *
 * @example new BootstrapContainerBuilder((c) => { c['port'] = 80; }).build()
 */
export class BootstrapContainerBuilder<S extends object = Untyped> {
  readonly #builder: ModularContainerBuilder<S>;

  /** Makes a builder that runs `bootstrap` on each new container. */
  constructor(bootstrap: (c: Registry<S>) => unknown, options?: ContainerOptions) {
    if (typeof bootstrap !== 'function') {
      throw invalidArgument(
        `A BootstrapContainerBuilder takes a function such as (c) => { … }, not ${describeValue(bootstrap)}.`,
      );
    }
    this.#builder = new ModularContainerBuilder<S>([bootstrap], options);
  }

  /** Makes a new container. Refuses an async function. */
  build(): Container<S> {
    return this.#builder.build();
  }

  /** Makes a new container, waiting for the function. */
  buildAsync(): Promise<Container<S>> {
    return this.#builder.buildAsync();
  }
}
