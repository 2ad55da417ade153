import { Folder, manifest, outputOf, root } from '../support/project.js';

/** The names that users import: `slotbox`, `slotbox/modules` and so on. */
export const entryPoints: string[] = Object.keys(manifest.exports)
  .filter((key) => !key.endsWith('.json'))
  .map((key) => `slotbox${key.slice(1)}`);

const NODE_ONLY = ['slotbox/config', 'slotbox/repository'];

/** Those that must also run in browsers. */
export const portableEntryPoints = entryPoints.filter((name) => !NODE_ONLY.includes(name));

export const TARBALL = `slotbox-${manifest.version}.tgz`;

/** Installs packages as a user would, into a folder that then has a project of its own. Gives npm's warnings. */
export function install(folder: Folder, ...specifiers: string[]): string {
  folder.write({ 'package.json': '{ "name": "user", "private": true }\n' });
  const args = ['install', '--prefer-offline', '--no-audit', '--no-fund', ...specifiers];
  const result = folder.run('npm', args, { timeout: 600_000 });
  outputOf(result);
  return result.stderr;
}

let project: Folder | undefined;

/** A project outside the checkout with the packed package installed, and none of its optional peers. All specs share it. */
export function installed(): Folder {
  if (project) return project;
  const folder = new Folder();
  process.on('exit', () => folder.remove());
  // `npm test` has built dist already, and other specs are using it.
  outputOf(folder.run('npm', ['pack', '--ignore-scripts', root]));
  install(folder, `./${TARBALL}`);
  return (project = folder);
}
