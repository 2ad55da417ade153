/** Runs the command again whenever something that it read changes. */
import path from 'node:path';
import { isDynamicPattern } from 'tinyglobby';
import type ts from 'typescript';
import { toolchainFor, type ProjectOptions } from './project.js';
import { Session } from './session.js';

/** An editor's save, or a checkout, is a burst of events. */
const QUIET_MS = 100;
/** The compiler's watcher polls for a file that has been deleted. */
const POLL_MS = 250;

/** Calls `run` now, and again after each change to what it read. */
export function watch(options: ProjectOptions, run: (session: Session) => void): void {
  const { sys } = toolchainFor(options).ts;
  const session = new Session();
  const watchers = new Map<string, ts.FileWatcher>();
  const out = path.resolve(options.cwd, options.out);
  let timer: NodeJS.Timeout | undefined;

  function schedule(file?: string): void {
    // Writing the output is no change, but deleting it is.
    if (file !== undefined && (file.endsWith('.tmp') || (path.resolve(file) === out && sys.fileExists(out)))) return;
    clearTimeout(timer);
    timer = setTimeout(update, QUIET_MS);
  }

  function update(): void {
    session.files.clear();
    session.folders.clear();
    run(session);
    const wanted = new Map<string, () => ts.FileWatcher>();
    for (const file of session.files) wanted.set(`file ${file}`, () => sys.watchFile!(file, schedule, POLL_MS));
    for (const folder of [...session.folders, ...options.patterns.flatMap((pattern) => baseOf(pattern, options.cwd))]) {
      wanted.set(`folder ${folder}`, () =>
        sys.watchDirectory!(folder, schedule, true, { excludeDirectories: [`${folder}/**/node_modules`] }),
      );
    }
    for (const [key, watcher] of watchers) {
      if (wanted.has(key)) continue;
      watcher.close();
      watchers.delete(key);
    }
    for (const [key, start] of wanted) {
      if (watchers.has(key)) continue;
      watchers.set(key, start());
      // It may have changed between being read and being watched.
      schedule();
    }
  }

  update();
}

/** The folder in which a pattern can come to match new files. */
function baseOf(pattern: string, cwd: string): string[] {
  if (pattern.startsWith('!')) return [];
  const parts = pattern.replaceAll(path.sep, '/').split('/');
  const end = parts.findIndex((part) => part !== '' && isDynamicPattern(part));
  const base =
    end >= 0 ? parts.slice(0, end).join('/') : /\.[cm]?[jt]sx?$/.test(pattern) ? path.dirname(pattern) : pattern;
  return [path.resolve(cwd, base).replaceAll(path.sep, '/')];
}
