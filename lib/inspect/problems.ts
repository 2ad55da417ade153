/** Turns what a build or a survey threw into a problem to report. */
import { ContainerError, type Key } from '../core/index.js';
import { describeValue, formatPath, quote, type Handle } from '../core/internal.js';

/** What an error says, without the line that gives its path. */
export function headlineOf({ message, path }: ContainerError): string {
  const end =
    path.length > 1 && message.endsWith(formatPath(path))
      ? message.lastIndexOf('\n  ', message.length - formatPath(path).length)
      : -1;
  return end < 0 ? message : message.slice(0, end);
}

/** What was thrown while `key` was examined or built, as a problem that `viewer` may be shown. */
export function toProblem(error: unknown, key: Key, viewer: Handle): ContainerError {
  if (!(error instanceof ContainerError)) {
    const what =
      error instanceof Error
        ? `${error.name}: ${error.message}`
        : `it threw ${typeof error === 'string' ? quote(error) : describeValue(error)}`;
    return new ContainerError('BUILD_FAILED', `${quote(key)} cannot be built: ${what}`, { id: key, cause: error });
  }
  if (viewer.limits) {
    return new ContainerError(
      error.code,
      `${quote(key)} cannot be built. The details could name keys that this view hides: validate the whole container.`,
      { id: key },
    );
  }
  return error.path[0] === key
    ? error
    : new ContainerError(error.code, headlineOf(error), {
        id: error.id ?? key,
        path: [key, ...error.path],
        cause: error,
      });
}
