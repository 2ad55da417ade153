import type { ApplicationModule } from 'slotbox/modules';

export class Logger {
  log(line: string): void {
    console.log(line);
  }
}

export class Button {
  constructor(readonly label: string) {}

  render(): string {
    return `[ ${this.label} ]`;
  }
}

export interface Services {
  logger: Logger;
  title: string;
  button: Button;
  footer: string[];
  sender: string;
}

/** The host's own services. Plugins may change all but the logger, and the button must stay a Button. */
export const core: ApplicationModule<Services> = {
  id: 'core',
  locks: ['logger'],
  install(c) {
    c.slot('button').mustBeInstanceOf(Button);
  },
  services: () => ({
    logger: Logger,
    title: 'The shop',
    button: () => new Button('Buy'),
    footer: () => [],
  }),
  // No module runs before all are set up, so this sees what the plugins did.
  run({ logger, title, button, footer }) {
    for (const line of [title, button.render(), ...footer]) logger.log(line);
  },
};
