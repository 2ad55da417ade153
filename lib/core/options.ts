import { ContainerError } from './errors.js';
import { describeValue, didYouMean, quote } from './names.js';

/** Refuses anything but an object with some of the `known` names, since a misspelt option would be ignored. */
export function assertOptions(
  options: unknown,
  known: readonly string[],
  caller: string,
  code = 'INVALID_ARGUMENT',
): void {
  if (typeof options !== 'object' || options === null || Symbol.iterator in options) {
    throw new ContainerError(
      code,
      `${caller} takes an object such as { ${known.join(', ')} }, not ${describeValue(options)}.`,
    );
  }
  for (const name in options) {
    if (!known.includes(name))
      throw new ContainerError(
        code,
        `${quote(name)} is not an option of ${caller}. ${didYouMean(name, known) || `Use ${known.join(', ')}.`}`,
      );
  }
}
