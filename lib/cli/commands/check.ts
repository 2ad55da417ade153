/** `slotbox check`: validates a target, and prints what it found. */
import { ConfigError, formatProblem, reasonOf } from '../../config/errors.js';
import { ContainerError } from '../../core/index.js';
import { counted, listSome, nameOf } from '../../core/internal.js';
import { validate, type Unchecked, type Validation } from '../../inspect/index.js';
import { printable } from '../../inspect/internal.js';
import { defineCommand, paint, print, UsageError, type Values } from '../command.js';
import { frameOf } from '../guard.js';
import { examine, TARGET, TARGET_DETAILS, TARGET_OPTIONS } from '../target.js';

const WHY_UNCHECKED: Record<Unchecked['reason'], string> = {
  factory: 'function factories; --build sees into them',
  extension: 'extended by functions; --build sees into them',
  method: 'only an instance can tell if it has an injected method; --build sees into them',
  unfilled: 'nothing fills their parameters; list them in `static inject`, or use autowire',
  fallback: 'from the fallback',
  hidden: 'they need keys that the view hides',
  blocked: 'a problem above keeps them from being built',
  scope: 'they need the value of a scope key',
};

const MAX_NAMES = 20;

export const command = defineCommand({
  arguments: TARGET,
  details:
    `${TARGET_DETAILS}\n\nExits with 1 if it finds a problem. ` +
    `Services that it could not check are listed, and are no problem.`,
  options: { ...TARGET_OPTIONS, json: { type: 'boolean', description: 'Print the result as JSON' } },

  async run([target], options) {
    const validation = await check(target, options).catch((error: unknown) => {
      if (!options.json || error instanceof UsageError) throw error;
      return { problems: [loadProblem(error)], checked: [], unchecked: [] };
    });
    print(options.json ? toJson(validation) : toText(validation));
    return validation.problems.length > 0 ? 1 : 0;
  },
});

async function check(target: string, options: Values<typeof TARGET_OPTIONS>): Promise<Validation> {
  const { result, problems } = await examine(
    target,
    options,
    ({ container, built }) => built?.validation ?? validate(container, { scopeKeys: options['scope-key'] }),
  );
  return { ...result, problems };
}

function loadProblem(error: unknown): ContainerError {
  if (error instanceof ContainerError) return error;
  return new ContainerError(
    'INVALID_TARGET',
    `Loading the target failed: ${error instanceof Error ? error.message : reasonOf(error)}`,
  );
}

function toJson({ problems, checked, unchecked }: Validation): string {
  return JSON.stringify(
    {
      version: 1,
      problems: problems.flatMap(problemToJson),
      checked: checked.map(nameOf),
      unchecked: unchecked.map(({ key, reason }) => ({ key: nameOf(key), reason })),
    },
    undefined,
    2,
  );
}

function problemToJson(error: ContainerError): object[] {
  const { code, id, path, message } = error;
  if (!(error instanceof ConfigError))
    return [{ code, id: id === undefined ? undefined : nameOf(id), path: path.map(nameOf), message }];
  return error.problems.map((problem) => ({
    code,
    path: [],
    message: formatProblem(problem),
    file: problem.file,
    line: problem.line,
    column: problem.column,
  }));
}

/** Where a user's factory threw, which the message alone does not tell. */
function placeOf({ code, cause }: ContainerError): string {
  return code === 'BUILD_FAILED' ? frameOf(cause) : '';
}

function toText({ problems, checked, unchecked }: Validation): string {
  const lists = Object.entries(WHY_UNCHECKED).flatMap(([reason, why]) => {
    const keys = unchecked.filter((service) => service.reason === reason).map(({ key }) => key);
    const names = listSome(keys, MAX_NAMES, printable);
    return keys.length > 0 ? `${paint('yellow', 'not checked')} (${why}): ${names}` : [];
  });
  const verdict =
    problems.length > 0
      ? paint('red', counted(problems.length, 'problem'))
      : paint(unchecked.length > 0 ? 'yellow' : 'green', 'no problems');
  const share = unchecked.length > 0 ? `${checked.length} of ` : '';
  return [
    ...problems.map((problem) => `${paint('red', `${problem.code}:`)} ${problem.message}${placeOf(problem)}`),
    ...lists,
    `Checked ${share}${counted(checked.length + unchecked.length, 'service')}: ${verdict}.`,
  ].join('\n');
}
