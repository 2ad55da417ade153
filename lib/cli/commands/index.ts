import type { Command } from '../command.js';

/** Each command is loaded only when it runs, so that none pays for another's dependencies. */
export const commands: Record<string, { summary: string; load(): Promise<{ command: Command }> }> = {
  wire: { summary: 'Write the wiring of classes from the types of their constructors', load: () => import('./wire.js') },
};
