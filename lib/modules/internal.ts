/** What the `slotbox` command may use of this folder. The package does not export it. */
export { setUpOnly } from './application.js';
