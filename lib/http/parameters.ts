// Reads an action's parameters, which say how many segments it takes.
import { tokenizer, tokTypes } from 'acorn';
import type { AnyFunction } from '../core/internal.js';

export interface Parameters {
  /** One for each parameter but a rest parameter. */
  names: string[];
  /** How many come before the first default. */
  required: number;
  rest: string | undefined;
}

const OPENING = [tokTypes.parenL, tokTypes.bracketL, tokTypes.braceL, tokTypes.dollarBraceL];
const CLOSING = [tokTypes.parenR, tokTypes.bracketR, tokTypes.braceR];

/**
 * The first two tokens of each parameter. It stops at the end of the list, so the body may use syntax that acorn lacks.
 */
function listOf(source: string): string[][] {
  const list: string[][] = [[]];
  let depth = 0;
  let inList = false;
  let previous = '';
  for (const { type, start, end } of tokenizer(source, { ecmaVersion: 'latest' })) {
    const text = source.slice(start, end);
    if (CLOSING.includes(type) && --depth === 0 && inList) break;
    if (inList && depth === 1 && type === tokTypes.comma) list.push([]);
    else if (inList && list.at(-1)!.length < 2) list.at(-1)!.push(text);
    else if (depth === 0 && type === tokTypes.arrow) return [[previous]];
    inList ||= depth === 0 && type === tokTypes.parenL;
    if (OPENING.includes(type)) depth++;
    previous = text;
  }
  return list.filter((tokens) => tokens.length > 0);
}

/** `length` leaves out defaults and a rest parameter, so they are read from the function's source. */
export function parametersOf(fn: AnyFunction): Parameters {
  const list = listOf(Function.prototype.toString.call(fn));
  const rest = list.at(-1)?.[0] === '...' ? list.pop()![1] : undefined;
  // A bound function shows no source, and a pattern has no name.
  const named = (token = ''): string => (/^[^[{]/.test(token) ? token : 'segment');
  const names = Array.from({ length: Math.max(list.length, fn.length) }, (_, i) => named(list[i]?.[0]));
  return { names, required: fn.length, rest: rest && named(rest) };
}
