// The host's own services, in a module that it trusts.
import { lazy, tagged } from 'slotbox';

class Shell {
  // Commands come and go with their plugins, so the shell asks for them on each use.
  static inject = ['logger', lazy(tagged('command'))];

  constructor(logger, commands) {
    this.logger = logger;
    this.commands = commands;
  }

  async run(line) {
    const [name, ...words] = line.trim().split(/\s+/);
    try {
      const commands = this.commands();
      const command = commands.find((each) => each.name === name);
      const names = commands.map((each) => each.name).join(', ');
      this.logger.log(command ? await command.run(words.join(' ')) : `Commands: ${names || 'none'}`);
    } catch (error) {
      this.logger.log(`${name} failed: ${error.message}`);
    }
  }
}

export const core = {
  id: 'core',
  services: () => ({
    logger: { log: (line) => console.log(line) },
    secrets: { apiKey: 'not for plugins' },
    shell: Shell,
  }),
  locks: ['logger', 'shell'],
};
