/** What `check` and `graph` have in common: turning the target into a container, and building it. */
import path from 'node:path';
import { buildAfresh } from '../config/builders.js';
import { codeOf } from '../config/errors.js';
import { loadFailure } from '../config/load-failure.js';
import { defaultExport, loadModuleAsync } from '../config/load-module.js';
import { extensionOf, nearFile, shownPath, statOf } from '../config/paths.js';
import { FORMATS } from '../config/read/document.js';
import { ContainerError, type Container, type ReadOnlyContainer } from '../core/index.js';
import {
  describeValue,
  didYouMean,
  findHandle,
  isDoneWithin,
  isObject,
  isPromise,
  ownHandleOf,
  quote,
} from '../core/internal.js';
import { trace, validateByBuilding, type Trace, type Validation } from '../inspect/index.js';
import { DEFAULT_TIMEOUT, disposalProblems } from '../inspect/internal.js';
import { Application } from '../modules/index.js';
import { setUpOnly } from '../modules/internal.js';
import { adviceOnExports, reworded } from './advice.js';
import { UsageError, type Options, type Values } from './command.js';
import { Guard } from './guard.js';

export const TARGET = { usage: '<target>', min: 1, max: 1 };

export const TARGET_DETAILS =
  'The target is a config file, or a module that exports a container, a builder or an Application.\n' +
  'Write file#name to choose among several exports. ' +
  "The module is run; an Application's modules are set up, but not run.";

export const TARGET_OPTIONS = {
  build: {
    type: 'boolean',
    description: 'Also build every service, to see into function factories, then dispose them',
  },
  'scope-key': {
    type: 'string',
    multiple: true,
    value: 'id',
    description: 'An id that each scope is given, such as request',
  },
  timeout: {
    type: 'string',
    value: 'ms',
    description: `How long to wait for each async step (default ${DEFAULT_TIMEOUT})`,
  },
} as const satisfies Options;

export interface Target {
  readonly container: ReadOnlyContainer;
  /** The failures of optional modules, which the container does without. */
  readonly problems: ContainerError[];
  /** Whether it comes from a config, which changes how a mistake is mended. */
  readonly isConfig?: boolean;
  /** It ends even if a disposer does not. */
  dispose(timeout: number): Promise<void>;
}

export interface Examined extends Target {
  /** What `--build` found and recorded. */
  readonly built?: { validation: Validation; trace: Trace };
}

/**
 * Loads the target, and under `--build` builds and disposes its services. `look` is called before the disposal, and
 * `problems` has those that it found and all others. Meanwhile all that the user's code prints goes to standard error,
 * so that the result can be piped.
 */
export async function examine<T extends { problems: ContainerError[] }>(
  argument: string,
  options: Values<typeof TARGET_OPTIONS>,
  look: (target: Examined) => T,
): Promise<{ result: T; problems: ContainerError[] }> {
  const timeout = timeoutOf(options.timeout);
  const guard = new Guard();
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    const loading = guard.loading(load(argument));
    if (!(await isDoneWithin(loading, timeout)))
      throw invalidTarget(
        `${argument} has not finished loading after ${timeout} ms. Look at what it awaits, or raise --timeout.`,
      );
    const target = await loading;
    const built = options.build ? await build(target, options['scope-key'], timeout) : undefined;
    const disposal: ContainerError[] = [];
    let result: T;
    try {
      result = look({ ...target, built });
    } finally {
      if (built) disposal.push(...(await disposalProblems(target.dispose(timeout), built.validation.problems)));
    }
    const problems = [
      ...target.problems,
      ...result.problems.map((problem) => reworded(problem, target.isConfig)),
      ...disposal,
    ];
    return { result, problems: [...problems, ...(await guard.strays(problems))] };
  } finally {
    process.stdout.write = write;
  }
}

async function build(
  { container }: Target,
  scopeKeys: string[] | undefined,
  timeout: number,
): Promise<Examined['built']> {
  const recording = trace(container);
  const validation = await validateByBuilding(container, { scopeKeys, timeout });
  return { validation, trace: recording.stop() };
}

function timeoutOf(text = String(DEFAULT_TIMEOUT)): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new UsageError(
    `--timeout takes a whole number of milliseconds above 0, of at most 9 digits, not ${quote(text)}.`,
  );
}

function invalidTarget(message: string): ContainerError {
  return new ContainerError('INVALID_TARGET', message);
}

async function load(argument: string): Promise<Target> {
  // A folder's name may hold a # too.
  const [, written = argument, name] = (statOf(argument) ? undefined : /^(.+)#([^#/\\]+)$/.exec(argument)) ?? [];
  const file = path.resolve(written);
  const stat = statOf(file);
  if (!stat?.isFile())
    throw invalidTarget(
      stat
        ? `${written} is a folder. Name a config file or a module in it.`
        : `${written} does not exist. ${nearFile(file)}`.trim(),
    );
  if (FORMATS[extensionOf(file)] !== 'script') {
    if (name !== undefined) throw invalidTarget(`${written} is not a module, so it has no export ${quote(name)}.`);
    return openConfig(file);
  }

  const exported = await exportsOf(file);
  if (name !== undefined) return open(named(exported, name, written));
  const found = [...exported].filter(([, value]) => isTarget(value));
  if (isTarget(exported.get('default'))) return open(exported.get('default'));
  if (new Set(found.map(([, value]) => value)).size === 1) return open(found[0][1]);
  if (found.length > 0)
    throw invalidTarget(
      `${written} exports ${found.map(([key]) => key).join(', ')}. Choose one, as in ${written}#${found[0][0]}.`,
    );
  // What `slotbox compile` writes.
  if (typeof exported.get('build') === 'function') return open({ build: exported.get('build') });
  if (isConfig(exported.get('default')) || isConfig(Object.fromEntries(exported))) return openConfig(file);
  throw invalidTarget(`${written} exports no container, builder, Application or config. ${adviceOnExports(exported)}`);
}

/** A module's exports by name. A promise, such as that of `buildAsync()`, is awaited. */
async function exportsOf(file: string): Promise<Map<string, unknown>> {
  const { exports } = await loadModuleAsync(file).catch((error: unknown) => {
    // The stack of these shows only Node's loader.
    const isPlain = error instanceof SyntaxError || codeOf(error).endsWith('MODULE_NOT_FOUND');
    throw isPlain && !(error instanceof ContainerError)
      ? invalidTarget(`${shownPath(file)} failed to load: ${loadFailure(error, file)}`)
      : error;
  });
  const isHolder = isObject(exports) && !findHandle(exports);
  const main = defaultExport(exports);
  const exported = new Map<string, unknown>(isHolder ? Object.entries(exports) : []);
  exported.delete('module.exports');
  if (main !== exports || isPromise(main) || isTarget(main))
    exported.set('default', isPromise(main) ? await main : main);
  return exported;
}

function named(exported: Map<string, unknown>, name: string, file: string): unknown {
  if (exported.has(name)) return exported.get(name);
  const advice = didYouMean(name, exported.keys()) || `It exports ${[...exported.keys()].join(', ') || 'nothing'}.`;
  throw invalidTarget(`${file} has no export ${quote(name)}. ${advice}`);
}

interface Builder {
  build(): unknown;
  buildAsync?(): unknown;
}

function isTarget(value: unknown): boolean {
  return (
    findHandle(value) !== undefined ||
    value instanceof Application ||
    (isObject(value) && 'buildAsync' in value && 'build' in value)
  );
}

function isConfig(value: unknown): boolean {
  return isObject(value) && ['components', 'imports', 'slots'].some((key) => key in value);
}

async function openConfig(file: string): Promise<Target> {
  return { ...(await open(await buildAfresh(file))), isConfig: true };
}

async function openApplication(app: Application): Promise<Target> {
  const { container, stop } = await setUpOnly(app);
  const dispose = async (timeout: number): Promise<void> => {
    if (await isDoneWithin(stop(), timeout)) return;
    const message = `Disposal has not finished after ${timeout} ms. Look at what the disposers await.`;
    throw new AggregateError([new ContainerError('DISPOSE_TIMEOUT', 'The application did not stop.')], message);
  };
  return { container, problems: app.report().flatMap(({ error }) => error ?? []), dispose };
}

async function open(exported: unknown): Promise<Target> {
  const value: unknown = isPromise(exported) ? await exported : exported;
  if (value instanceof Application) return openApplication(value);
  const builder = isObject(value) && !findHandle(value) && 'build' in value ? (value as Builder) : undefined;
  const container = builder ? await (builder.buildAsync ?? builder.build).call(builder) : value;
  const handle = findHandle(container);
  if (handle === undefined)
    throw invalidTarget(
      `The target gives ${describeValue(container)}, not a container, a builder or an Application. ` +
        adviceOnExports(new Map([['default', container]])),
    );
  // A read-only view cannot be disposed, but the process ends with the command, so nobody else uses what is behind it.
  return {
    container: container as Container,
    problems: [],
    dispose: (timeout) => (ownHandleOf(handle.scope).container as Container).dispose({ timeout }),
  };
}
