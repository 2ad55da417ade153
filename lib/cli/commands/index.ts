import type { Command } from '../command.js';

/** Each command is loaded only when it runs, so that none pays for another's dependencies. */
export const commands: Record<string, { summary: string; load(): Promise<{ command: Command }> }> = {
  // name: { summary: 'What it does, with no full stop', load: () => import('./name.js') },
};
