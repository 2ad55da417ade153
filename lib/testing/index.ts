/** The `slotbox/testing` entry: one service among stand-ins, and copies of a container. */
export { fork } from './fork.js';
export { isolate } from './isolate.js';
export type { ForkOptions, Isolated, IsolateOptions, MockedMethod, Mocks, StandIn } from './types.js';
