/** Reads the services out of the type of whatever has some. */
import type { IfContainer, ServicesIn } from '../../core/internal.js';
import type { ServicesOfModule } from './module.js';

/**
 * The services of a builder, an application, a module or a container.
 *
 * @example function start(c: Container<ServicesOf<typeof builder>>) {}
 */
export type ServicesOf<T> = IfContainer<
  T,
  ServicesIn<T>,
  T extends { build(): infer C }
    ? ServicesIn<C>
    : T extends { boot(): Promise<infer C> }
      ? ServicesIn<C>
      : T extends { readonly '~services': infer S extends object }
        ? S
        : ServicesOfModule<T>
>;
