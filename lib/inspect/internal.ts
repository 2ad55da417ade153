/** What the `slotbox` command may use of this folder. The package does not export it. */
export { printable } from './text.js';
export { DEFAULT_TIMEOUT, disposalProblems } from './waiting.js';
export { headlineOf } from './problems.js';
