/** The one container that a script can share without passing it around. */
import { Container } from '../core/index.js';
import { handleOf, scopeFactsOf } from '../core/internal.js';
import { autowire } from './wiring.js';

let current: Container | undefined;

/**
 * One autowiring container for the whole process, for scripts. Once it is disposed, the next call makes another.
 * `autowire(defaultContainer(), { parameterNames })` gives its wiring, and has it match by name.
 */
export function defaultContainer(): Container {
  if (current === undefined || scopeFactsOf(handleOf(current, 'defaultContainer').scope).state === 'closed')
    autowire((current = new Container()));
  return current;
}
