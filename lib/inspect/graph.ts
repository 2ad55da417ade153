/** `graph`: the wiring as text, in one of several formats. */
import type { ReadOnlyContainer } from '../core/index.js';
import { assertKey, describeValue, didYouMean, handleOf, invalidArgument, quote } from '../core/internal.js';
import { toDot } from './formats/dot.js';
import { toMermaid } from './formats/mermaid.js';
import { scopeKeysOf } from './options.js';
import { pictureOf, type Picture } from './picture.js';
import { Survey } from './survey.js';
import type { GraphOptions } from './types.js';

const FORMATS = {
  mermaid: toMermaid,
  dot: toDot,
  json: (picture: Picture): string => JSON.stringify({ version: 1, ...picture }, undefined, 2),
};

/**
 * Draws the services and what each needs, with lifetimes, locks, modules and missing services marked.
 * It builds nothing.
 *
 * @example graph(c, { format: 'dot', focus: 'mailer' })
 */
export function graph(container: ReadOnlyContainer, options: GraphOptions = {}): string {
  const viewer = handleOf(container, 'graph');
  const scopeKeys = scopeKeysOf(options, 'graph', 'format', 'trace', 'focus');
  const { format = 'mermaid', trace, focus } = options;
  if (!Object.hasOwn(FORMATS, format)) {
    const names = Object.keys(FORMATS);
    throw invalidArgument(
      `${quote(String(format))} is not a format. ${didYouMean(String(format), names) || `Use ${names.join(', ')}.`}`,
    );
  }
  const traced = trace === undefined ? [] : trace?.services;
  if (!Array.isArray(traced))
    throw invalidArgument(`The trace option takes what trace(c) returns, not ${describeValue(trace)}.`);
  if (focus !== undefined) assertKey(focus);
  return `${FORMATS[format](pictureOf(new Survey(viewer, scopeKeys), traced, focus))}\n`;
}
