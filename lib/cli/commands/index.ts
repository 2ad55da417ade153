import type { Command } from '../command.js';

/** Each command is loaded only when it runs, so that none pays for another's dependencies. */
export const commands: Record<string, { summary: string; load(): Promise<{ command: Command }> }> = {
  compile: { summary: 'Write a config file as a standalone module', load: () => import('./compile.js') },
  wire: {
    summary: 'Write the wiring of classes from the types of their constructors',
    load: () => import('./wire.js'),
  },
  check: { summary: 'Find missing dependencies, cycles and lifetime mistakes', load: () => import('./check.js') },
  graph: { summary: 'Draw the services and what each needs', load: () => import('./graph.js') },
};
