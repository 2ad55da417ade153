// A host that loads each file of a folder as a plugin, and reloads it when it changes.
// Run it with `node samples/plugin-host/main.mjs [folder]`, type a command such as `shout hello`, and edit a plugin.
import path from 'node:path';
import readline from 'node:readline';
import { Application } from 'slotbox/modules';
import { core } from './core.mjs';
import { watchPlugins } from './watch.mjs';

const folder = path.resolve(process.argv[2] ?? path.join(import.meta.dirname, 'plugins'));

const app = new Application({ onError: (error) => console.log(error.message) }).add(core);
const c = await app.boot();
const stopWatching = await watchPlugins(app, folder, { uses: ['logger'] }, c['logger']);

c['logger'].log(`Watching ${folder}. Type "help", or press Ctrl+D to quit.`);
for await (const line of readline.createInterface({ input: process.stdin })) await c['shell'].run(line);

await stopWatching();
await app.stop();
