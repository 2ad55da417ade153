/** Warns of a module's member that looks like a misspelling of one that would have counted. */
import { didYouMean, quote, warnOnce } from '../core/internal.js';
import { LISTS, MEMBERS, METHODS } from './shape.js';

/** Names up to this long are too much like other words to allow for a wrong letter: `step` is no `stop`. */
const SHORT = 5;

export function warnOfNearMisses(id: string, source: object, members: object): void {
  for (const holder of new Set([members, source])) {
    for (const [name, value] of unknownMembersOf(holder)) {
      const meant = candidatesFor(value).find((member) => isNear(name.toLowerCase(), member.toLowerCase()));
      if (meant === undefined || meant in members || meant in source) continue;
      const message = `Module ${quote(id)} has ${quote(name)}, which slotbox ignores. Did you mean ${quote(meant)}?`;
      warnOnce(source, 'SLOTBOX_UNKNOWN_MEMBER', message);
    }
  }
}

/** Own and inherited ones. It goes by descriptors, so that no getter runs. */
function* unknownMembersOf(module: object): Generator<[string, unknown]> {
  const isBuiltIn = (holder: object): boolean => holder === Object.prototype || holder === Function.prototype;
  for (let holder = module; holder !== null && !isBuiltIn(holder); holder = Object.getPrototypeOf(holder)) {
    for (const name of Object.getOwnPropertyNames(holder)) {
      if (!MEMBERS.includes(name)) yield [name, Object.getOwnPropertyDescriptor(holder, name)?.value];
    }
  }
}

/** The members that could hold `value`. A method `lock()` is no attempt at the list `locks`. */
function candidatesFor(value: unknown): readonly string[] {
  if (typeof value === 'function') return [...METHODS, 'middleware'];
  return Array.isArray(value) ? [...LISTS, 'middleware'] : [];
}

function isNear(name: string, member: string): boolean {
  if (name[0] !== member[0]) return false;
  if (sortedLetters(name) === sortedLetters(member)) return true;
  if (member.length > SHORT) return didYouMean(name, [member]) !== '';
  return lacksOneLetter(name, member) || lacksOneLetter(member, name);
}

function sortedLetters(word: string): string {
  return [...word].sort().join('');
}

function lacksOneLetter(short: string, long: string): boolean {
  return [...long].some((_, i) => long.slice(0, i) + long.slice(i + 1) === short);
}
