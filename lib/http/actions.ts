// Finds the actions among a controller's methods.
import type { Class } from '../core/index.js';
import { didYouMean, nameOf, type AnyFunction } from '../core/internal.js';
import { HttpError, invalidRoute } from './errors.js';
import { parametersOf, type Parameters } from './parameters.js';

const SUFFIXES = ['Get', 'Post', 'Put', 'Patch', 'Delete', 'Options'];
const ACTION = /^(\p{L}[\p{L}\p{N}_]*)Action(Get|Post|Put|Patch|Delete|Options)?$/u;
/** "Action" as a word of its own in any case, and what follows it. `transactionGet` has none. */
const NEARLY_ACTION = /^(\p{L}[\p{L}\p{N}_]*?)(?:_action|_?Action|_?ACTION)_?([A-Za-z]*)$/u;
const ANY_METHOD = '*';

export interface Action extends Parameters {
  /** The name of the controller's method. */
  readonly name: string;
  /** `BookController.viewActionGet`, for errors. */
  readonly label: string;
  readonly method: string;
  /** Its segment of the path, encoded; `undefined` for `catchAll`. */
  readonly segment: string | undefined;
}

function toKebabCase(name: string): string {
  return name
    .replace(/([\p{Ll}\p{N}])(\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll})/gu, (_, before, capital, last) =>
      last ? `${last}-` : `${before}-${capital}`,
    )
    .toLowerCase();
}

/** The methods of a class, inherited ones too. Getters are left unread, and hide what they override. */
function methodsOf(type: Class): [string, AnyFunction][] {
  const members = new Map<string, unknown>();
  for (
    let holder = type.prototype;
    holder !== null && holder !== Object.prototype;
    holder = Object.getPrototypeOf(holder)
  ) {
    for (const name of Object.getOwnPropertyNames(holder)) {
      if (!members.has(name)) members.set(name, Object.getOwnPropertyDescriptor(holder, name)!.value);
    }
  }
  return [...members].filter((member): member is [string, AnyFunction] => typeof member[1] === 'function');
}

/** The action that a method's name was meant to be, if it is nearly one. Helpers such as `getActionLog` are not. */
function intendedBy(name: string): string | undefined {
  if (/^catch_?all$/i.test(name)) return 'catchAll';
  const [, stem, ending] = NEARLY_ACTION.exec(name) ?? [];
  if (stem === undefined) return undefined;
  if (/^head$/i.test(ending)) return `${stem}ActionGet, which also answers HEAD`;
  if (/^(all|any|trace|connect|)$/i.test(ending)) return `${stem}Action, which answers any method`;
  const suffix = SUFFIXES.find(
    (each) => each === ending || (each[0] === ending[0].toUpperCase() && didYouMean(ending, [each])),
  );
  return suffix && `${stem}Action${suffix}`;
}

function takes({ names, required, rest }: Action, count: number): boolean {
  return count >= required && (rest !== undefined || count <= names.length);
}

/** What a URL can reach of a controller. A request only ever picks from this table, and never names a property. */
export class Actions {
  readonly all: Action[] = [];
  readonly catchAll: Action | undefined;
  readonly #bySegment = new Map<string, Map<string, Action>>();

  constructor(type: Class) {
    for (const [name, fn] of methodsOf(type)) {
      const [, stem, suffix] = ACTION.exec(name) ?? [];
      if (stem === undefined && name !== 'catchAll') {
        const intended = intendedBy(name);
        if (intended === undefined) continue;
        throw invalidRoute(
          `${nameOf(type)}.${name} looks like an action, but no URL would reach it. ` +
            `Name it ${intended}. If it is a helper, start its name with _ or #.`,
        );
      }
      const segment = stem && encodeURI(toKebabCase(stem));
      const action = {
        name,
        label: `${nameOf(type)}.${name}`,
        method: suffix?.toUpperCase() ?? ANY_METHOD,
        segment,
        ...parametersOf(fn),
      };
      if (segment === undefined) this.catchAll = action;
      else this.#add(segment, action);
    }
    if (this.catchAll) this.all.push(this.catchAll);
    if (this.all.length === 0) {
      throw invalidRoute(
        `${nameOf(type)} has no actions. Give it a method such as indexAction() or viewActionGet(id), or catchAll(). ` +
          'A field that holds an arrow function is not a method.',
      );
    }
  }

  #add(segment: string, action: Action): void {
    const byMethod = this.#bySegment.get(segment) ?? new Map<string, Action>();
    const twin = byMethod.get(action.method);
    if (twin) throw invalidRoute(`${twin.label} and ${action.label} both answer "${segment}". Rename one.`);
    this.#bySegment.set(segment, byMethod.set(action.method, action));
    this.all.push(action);
  }

  /** The action at `segment` that takes `count` arguments. Throws a 405 if there are only ones for other methods. */
  find(segment: string, method: string, count: number): Action | undefined {
    const byMethod = this.#bySegment.get(segment);
    if (byMethod === undefined) return undefined;
    const own = byMethod.get(method === 'HEAD' ? 'GET' : method);
    if (own && takes(own, count)) return own;
    const plain = byMethod.get(ANY_METHOD);
    if (plain && takes(plain, count)) return plain;

    const allowed = [...byMethod.values()]
      .filter((action) => takes(action, count))
      .flatMap((action) => (action.method === 'GET' ? ['GET', 'HEAD'] : action.method));
    if (allowed.length === 0) return undefined;
    throw new HttpError(405, undefined, { headers: { allow: allowed.join(', ') } });
  }
}
