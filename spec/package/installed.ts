import { Folder, manifest, outputOf, root } from '../support/project.js';

/** The names that users import: `slotbox`, `slotbox/modules` and so on. */
export const entryPoints: string[] = Object.keys(manifest.exports)
  .filter((key) => !key.endsWith('.json'))
  .map((key) => `slotbox${key.slice(1)}`);

/** Those that must also run in browsers. */
export const portableEntryPoints = [
  'slotbox',
  'slotbox/autowire',
  'slotbox/modules',
  'slotbox/inspect',
  'slotbox/http',
];

export const TARBALL = `slotbox-${manifest.version}.tgz`;

/** Installs a package as a user would, into a folder that then has a project of its own. */
export function install(folder: Folder, specifier: string): void {
  folder.write({ 'package.json': '{ "name": "user", "private": true }\n' });
  outputOf(
    folder.run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', specifier], { timeout: 600_000 }),
  );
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
