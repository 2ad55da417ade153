/** Notices a library's object that happens to be a function, such as an Express app, being taken for a definition. */
import { isClassSyntax, type AnyFunction, type Mock } from './functions.js';
import { warnOnce } from './warn.js';

/** A factory may carry a few properties, such as `inject` or a cache. An Express router, the barest, has six. */
const MANY_MEMBERS = 5;

type Suspect = AnyFunction & Mock & { get?: unknown; emit?: unknown };

/** A plain class and an arrow function are each let through by the look-up of one property, since assigning is hot. */
function isCallableObject(fn: Suspect, kind: string): boolean {
  // ES5 classes have many statics too. One that is itself an event emitter, as a mongoose model is, stands out.
  if (kind === 'class') return typeof fn.emit === 'function' && !isClassSyntax(fn);
  // The libraries that build on an arrow function are HTTP clients.
  if (kind !== 'factory' || (fn.prototype === undefined && fn.get === undefined)) return false;
  return Object.keys(fn).length >= MANY_MEMBERS;
}

/** @param kind What the function was taken for. */
export function warnIfCallableObject(fn: Suspect, kind: string): void {
  if (!isCallableObject(fn, kind) || fn._isMockFunction === true || fn.isSinonProxy === true) return;
  const members = Object.keys(fn).slice(0, 3).join(', ');
  warnOnce(
    fn,
    'SLOTBOX_CALLABLE_OBJECT',
    `The function "${fn.name}" has members like an object (${members}, …), but it will be run as a ${kind}. ` +
      'To get the object itself, assign c.protect(it). To have it run, assign c.share(it).',
  );
}
