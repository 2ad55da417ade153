import fs from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { ContainerError } from '../../core/index.js';
import { ConfigError, reasonOf } from '../errors.js';
import { lazily } from '../lazy.js';
import { asyncModule, isTypeScript, loading, runAs, type Loaded } from '../load-module.js';
import { shownPath } from '../paths.js';
import { perform, type Steps, type Task } from '../steps.js';
import type { Source } from './source.js';

/** Node runs a file once and never looks at it again, so this remembers which text each result came from. */
const evaluated = new Map<string, Loaded & { text: string }>();
let reloads = 0;

/** The exports of a JavaScript config, run again if its text has changed since this process last ran it. */
export function* evaluate(source: Source, isUtf8: boolean): Steps<Loaded> {
  const file = fs.realpathSync(source.file!);
  const before = evaluated.get(file);
  if (before?.text === source.text) return before;
  if (before) delete createRequire(file).cache[file];
  try {
    const { exports } =
      before && types.isModuleNamespaceObject(before.exports)
        ? yield* perform(importingAgain(file))
        : isUtf8
          ? yield* perform(loading(file))
          : { exports: runAs(file, source.text) };
    evaluated.set(file, { exports, text: source.text });
    return { exports };
  } catch (error) {
    if (error instanceof ContainerError) throw error;
    const offset = isTypeScript(file) ? undefined : lazily.scriptPositions().offsetOfError(source, error);
    throw new ConfigError([source.problem(`Running the config failed: ${reasonOf(error)}`, offset)], error);
  }
}

function importingAgain(file: string): Task<Loaded> {
  return {
    now(asyncWay) {
      throw asyncModule(
        `${shownPath(file)} is an ES module that has changed since this process ran it, so it`,
        asyncWay,
      );
    },
    later: async () => ({ exports: await import(`${pathToFileURL(file).href}?${++reloads}`) }),
  };
}
