/** What the `slotbox` command may use of this folder. The package does not export it. */
export { printable } from './text.js';
export { settlesWithin } from './trial.js';
export { DEFAULT_TIMEOUT, disposalMessage } from './validate-by-building.js';
