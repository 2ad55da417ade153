import path from 'node:path';
import { CompilerContainerBuilder, loadModules } from 'slotbox/config';
import { Application } from 'slotbox/modules';
import { catalogueModule } from './catalogue/module.js';
import type { Services } from './services.js';
import { webModule } from './web/module.js';

/** The whole application, not yet booted. main.ts and the specs both start from here. */
export function createApp(): Application<Services> {
  const app = new Application<Services>()
    .add(new CompilerContainerBuilder(path.join(__dirname, 'config.yml')))
    .add(catalogueModule)
    .add(webModule);
  // A plugin that fails, or tries to change what is locked, is left out with a warning.
  for (const plugin of loadModules(path.join(__dirname, 'plugins'))) app.add(plugin, { optional: true });
  return app;
}
