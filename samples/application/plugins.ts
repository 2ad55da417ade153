import type { ApplicationModule } from 'slotbox/modules';
import { Button, Logger, type Services } from './core.js';

type Plugin = ApplicationModule<Services>;

/** A module can be a class, with dependencies on the modules before it and settings for the host to fill in. */
export class MailModule {
  static id = 'mail';
  static requires = ['core'];
  static inject = ['logger'];

  from = 'nobody@example.com';

  constructor(private readonly logger: Logger) {}

  services() {
    return { sender: this.from };
  }

  run() {
    this.logger.log(`Receipts come from ${this.from}.`);
  }

  stop() {
    this.logger.log('The mail queue is closed.');
  }
}

class StarredButton extends Button {
  override render(): string {
    return `* ${this.label} *`;
  }
}

export const theme: Plugin = {
  id: 'theme',
  services: () => ({ title: 'The winter shop' }),
  extensions: () => ({ button: (previous) => new StarredButton(previous.label) }),
};

export const banner: Plugin = {
  id: 'banner',
  extensions: () => ({ footer: (lines) => [...lines, 'SALE! SALE! SALE!'] }),
};

/** It replaces the title, then runs into the lock on the logger. The title is put back. */
export const analytics: Plugin = {
  id: 'analytics',
  services: () => ({ title: 'The tracked shop', logger: () => new Logger() }),
};

export const heatmap: Plugin = {
  id: 'heatmap',
  requires: ['analytics'],
  extensions: () => ({ footer: (lines) => [...lines, 'Clicks are recorded.'] }),
};
