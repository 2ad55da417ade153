import { Container } from '../core/index.js';
import { contextOf } from '../core/internal.js';
import { autowire } from './wiring.js';

let current: Container | undefined;

/**
 * One autowiring container for the whole process, for scripts. Once it is disposed, the next call makes another.
 * `autowire(defaultContainer(), { parameterNames })` gives its wiring, and has it match by name.
 */
export function defaultContainer(): Container {
  if (current === undefined || contextOf(current, 'defaultContainer').store.state === 'closed')
    autowire((current = new Container()));
  return current;
}
