/** Runs a JavaScript config. */
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { ContainerError } from '../../core/index.js';
import { ConfigError, reasonOf } from '../errors.js';
import { lazily } from '../lazy.js';
import { asyncModule, isTypeScript, loading } from '../load-module.js';
import { importNatively, requireOf, runAs, type Loaded } from '../node-modules.js';
import { shownPath } from '../paths.js';
import { perform, runLater, runNow, type Steps, type Task } from '../steps.js';
import type { Source } from './source.js';

/** Node runs a file once and never looks at it again, so this remembers which text each result came from. */
const evaluated = new Map<string, Loaded & { text: string }>();
let reloads = 0;

/** The exports of a JavaScript config. */
export function* evaluate(source: Source, isUtf8: boolean): Steps<Loaded> {
  const file = fs.realpathSync(source.file!);
  try {
    return yield* perform({
      now: (asyncWay) => runNow(runIfChanged(file, source.text, isUtf8), asyncWay),
      // A caller's importer has its own copies, and knows when to run a file again.
      later: (importer) =>
        importer && isUtf8 ? loading(file).later(importer) : runLater(runIfChanged(file, source.text, isUtf8)),
    });
  } catch (error) {
    if (error instanceof ContainerError) throw error;
    const offset = isTypeScript(file) ? undefined : lazily.scriptPositions().offsetOfError(source, error);
    throw new ConfigError([source.problem(`Running the config failed: ${reasonOf(error)}`, offset)], error);
  }
}

function* runIfChanged(file: string, text: string, isUtf8: boolean): Steps<Loaded> {
  const before = evaluated.get(file);
  if (before?.text === text) return before;
  if (before) delete requireOf(file).cache[file];
  const wasImported = before !== undefined && types.isModuleNamespaceObject(before.exports);
  const { exports } =
    wasImported || isUtf8
      ? yield* perform(wasImported ? importingAgain(file) : loading(file))
      : { exports: runAs(file, text) };
  evaluated.set(file, { exports, text });
  return { exports };
}

function importingAgain(file: string): Task<Loaded> {
  return {
    now(asyncWay) {
      throw asyncModule(
        `${shownPath(file)} is an ES module that has changed since this process ran it, so it`,
        asyncWay,
      );
    },
    later: () => importNatively(`${pathToFileURL(file).href}?${++reloads}`),
  };
}
