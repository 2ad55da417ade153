// Keeps an application's plugins in step with the .mjs files of a folder.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

/** An editor may write a file in several steps. */
const QUIET_MS = 100;

/** Loads what is in `folder`, with `options`, and goes on watching it. Gives a function that ends that. */
export async function watchPlugins(app, folder, options, logger) {
  /** For each file: its text when it was last tried, and the id of its plugin. */
  const files = new Map();
  let imports = 0;
  const isLoaded = (id) => app.report().some((module) => module.loaded && module.id === id);

  async function update(name) {
    const file = path.join(folder, name);
    const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;
    const known = files.get(name) ?? { text: undefined, id: undefined };
    if (text === known.text) return;
    files.set(name, Object.assign(known, { text }));
    if (text === undefined) {
      if (!isLoaded(known.id)) return;
      await app.unload(known.id);
      return logger.log(`Unloaded ${name}.`);
    }
    // Node keeps each module by its URL, so a new query makes it read the file again.
    const { default: plugin } = await import(`${pathToFileURL(file)}?version=${++imports}`);
    if (plugin === undefined) throw new Error('It has no default export.');
    const isReload = isLoaded(known.id);
    if (isReload) await app.reload(known.id, plugin);
    else known.id = await app.load(plugin, options);
    logger.log(`${isReload ? 'Reloaded' : 'Loaded'} ${name}.`);
  }

  async function scan() {
    const names = fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.mjs')) : [];
    for (const name of new Set([...files.keys(), ...names.sort()])) {
      await update(name).catch((error) => logger.log(`Refused ${name}: ${error.message}`));
    }
  }

  let timer;
  let scanning;
  const watcher = fs.watch(folder, () => {
    clearTimeout(timer);
    timer = setTimeout(() => (scanning = scanning.then(scan)), QUIET_MS);
  });
  await (scanning = scan());
  return async () => {
    watcher.close();
    clearTimeout(timer);
    await scanning;
  };
}
