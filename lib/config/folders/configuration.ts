/** Reads files of settings. */
import path from 'node:path';
import { ContainerError } from '../../core/index.js';
import { describeValue, didYouMean, invalidArgument, quote } from '../../core/internal.js';
import { mainExport } from '../load-module.js';
import { extensionOf, namesIn, pathArgument, shownPath, statOf, withSlashes } from '../paths.js';
import { FORMATS, openFile } from '../read/document.js';
import { runNow } from '../steps.js';
import { stemOf } from './files.js';

/**
 * Reads files of settings, for use inside factories.
 *
 * @example new Configuration(['config/local', 'config']).load('session')
 */
export class Configuration {
  readonly #folders: string[];

  /** @param folders Searched in this order. Those that do not exist are skipped. */
  constructor(folders: string | URL | readonly (string | URL)[]) {
    this.#folders = [folders].flat().map((folder) => pathArgument(folder, 'A folder of a Configuration'));
  }

  /** The content of `name.json`, `name.yml` or `name.js` in the first folder that has one. Directives are not read. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  load<T = any>(name: string): T {
    const file = this.#find(name);
    const document = runNow(openFile(file), 'await import() for it');
    return ('exports' in document ? mainExport(document.exports) : document.parse().data) as T;
  }

  #find(name: string): string {
    if (
      typeof name !== 'string' ||
      withSlashes(name)
        .split('/')
        .some((part) => part === '' || part === '..')
    ) {
      const given = typeof name === 'string' ? quote(name) : describeValue(name);
      throw invalidArgument(`load takes a name inside its folders, such as "session", not ${given}.`);
    }
    const { dir, base } = path.posix.parse(withSlashes(name));
    const order = Object.keys(FORMATS);
    const files = this.#folders.flatMap((folder) =>
      namesIn(path.join(folder, dir))
        .filter((file) => order.includes(extensionOf(file)))
        .sort((a, b) => order.indexOf(extensionOf(a)) - order.indexOf(extensionOf(b)))
        .map((file) => path.join(folder, dir, file)),
    );
    const found = files.find(
      (file) => (stemOf(file) === base || path.basename(file) === base) && statOf(file)?.isFile(),
    );
    if (found) return found;
    const folders = this.#folders.map(shownPath).join(' or ') || 'any folder';
    const message = `There is no ${name}.json, ${name}.yml or ${name}.js in ${folders}.`;
    throw new ContainerError(
      'CONFIG_NOT_FOUND',
      `${message} ${didYouMean(base, files.map(stemOf)) || 'Add one, or add its folder.'}`,
    );
  }
}
