/** What the builders and the Application agree on about a module: its id, and how it installs. */
import { describeValue, invalidArgument, isClassSyntax, isObject } from '../core/internal.js';

/** A module that can install in either way keeps its async way under this key, for `buildAsync` to prefer. */
export const INSTALL_ASYNC = Symbol('slotbox.installAsync');

/** A module has `true` under this key if its `id` is not its author's but a guess, such as the name of its file. */
export const GUESSED_ID = Symbol('slotbox.guessedId');

type Install = (c: object) => unknown;

/** The module's `id`, else its class or function name, else its place in the list. */
export function moduleId(module: object, position: number): string {
  const { id, constructor } = module as { id?: unknown; constructor?: { name?: string } };
  if (typeof id === 'string') return id;
  const name = typeof module === 'function' ? module.name : constructor?.name;
  return name && name !== 'Object' ? name : `#${position + 1}`;
}

/** Whether its author chose its id. Only such ids must differ. */
export function hasOwnId(module: object): boolean {
  const { id, [GUESSED_ID]: isGuess } = module as { id?: unknown; [GUESSED_ID]?: unknown };
  return typeof id === 'string' && isGuess !== true;
}

/** The function that installs `module`, to be called with the module as `this`. */
export function installOf(module: object, mayWait: boolean): Install | undefined {
  const methods = module as { install?: Install; [INSTALL_ASYNC]?: Install };
  return (
    (mayWait ? methods[INSTALL_ASYNC] : undefined) ??
    methods.install ??
    (typeof module === 'function' ? (module as Install) : undefined)
  );
}

export function assertModule(module: unknown, position: number): asserts module is object {
  const install = isObject(module) ? installOf(module, false) : undefined;
  if (isClassSyntax(install))
    throw invalidArgument(`Module ${install!.name} is a class. Pass an instance: new ${install!.name}().`);
  if (typeof install !== 'function') {
    const advice = isObject(module) ? ' One with members such as services or run needs an Application.' : '';
    throw invalidArgument(
      `Module #${position + 1} is ${describeValue(module)}. A module is a function, or an object with install(c).` +
        advice,
    );
  }
}
