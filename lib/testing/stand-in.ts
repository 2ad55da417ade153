/** Stand-ins: objects whose methods are mock functions, each made when it is first asked for. */
import type { Class, Key } from '../core/index.js';
import { describeValue, invalidArgument, nameOf, type AnyFunction } from '../core/internal.js';
import { builtInModule } from './node.js';

type Name = string | symbol;

/** What printers and matchers read to learn what an object is. A method there would mislead them. */
const PROBED = /^(inspect|nodeType|tagName|hasAttribute|isSinonProxy|(\$\$|@@|__).*|_isMock.*)$/;

/** The members of the test runners' mock functions, less those that are likely names for a service's methods. */
const OF_MOCK_FUNCTIONS = new RegExp(
  '^(mock([A-Z].*)?|getMock(Name|Implementation)|_isMockFunction|isSinonProxy|displayName|printf|' +
    '(returns|resolves|throws|calls|yields)(Arg.*|This|Fake|Exception)?|rejects|withArgs|on(First|Second|Third)?Call|' +
    '(not|always|never)?[cC]alled.*|callCount|callIds|(first|second|third|last)Call|getCalls?|args|returnValues|' +
    'reset(History|Behavior))$',
);

/** Checks the `mock` option, and gives a function that makes one mock function with it. */
export function makerOf(mock: unknown): () => AnyFunction {
  const advice = 'Pass jest.fn, vi.fn, sinon.stub or mock.fn, without calling it.';
  if (typeof mock !== 'function') {
    throw invalidArgument(`The mock option makes the stand-ins' methods, but it is ${describeValue(mock)}. ${advice}`);
  }
  return () => {
    const made = callDetached(mock as AnyFunction);
    if (typeof made === 'function') return made as AnyFunction;
    throw invalidArgument(`The mock option must give a function, but it gave ${describeValue(made)}. ${advice}`);
  };
}

/** `mock.fn` of node:test fails without its `this`, unlike the others. */
function callDetached(mock: AnyFunction): unknown {
  try {
    return mock();
  } catch (error) {
    const tracker = mock.name === 'fn' ? builtInModule<{ mock: { fn: AnyFunction } }>('node:test')?.mock : undefined;
    if (tracker?.fn !== mock) throw error;
    return tracker.fn();
  }
}

/**
 * @param type The class of the real service, if that is known. If not, the service may be a function,
 *   so the stand-in can be called too, and is then a mock function itself.
 */
export function createStandIn(key: Key, type: Class | undefined, makeMock: () => AnyFunction): object {
  let ownMock: AnyFunction | undefined;
  const asMock = (): AnyFunction => (ownMock ??= makeMock());
  const isOfOwnMock = (name: Name): boolean =>
    !type && typeof name === 'string' && OF_MOCK_FUNCTIONS.test(name) && Reflect.get(asMock(), name) !== undefined;
  const isMethod = (name: Name): boolean => !(name in basics) && couldBeMethod(name, type);

  const target = type ? {} : callable(asMock);
  const standIn: object = new Proxy(target, {
    get(_target, name) {
      if (isOfOwnMock(name) && !Object.hasOwn(target, name)) return memberOf(asMock(), name);
      if (isMethod(name) && !Object.hasOwn(target, name)) setOwn(target, name, makeMock());
      return Reflect.get(target, name, standIn);
    },
    set: (_target, name, value) => setOwn(target, name, value),
    has: (_target, name) => name in target || isMethod(name) || isOfOwnMock(name),
    // A Proxy may answer differently from its target only until it is frozen.
    getPrototypeOf: () => (Object.isExtensible(target) ? (type ?? Object).prototype : basics),
  });
  const basics = basicsOf(standIn, `stand-in for ${nameOf(key)}`, type);
  // Node prints the target of a Proxy, without asking the traps.
  Object.setPrototypeOf(target, basics);
  return standIn;
}

/** The members that are no mocks: those of every object, and those by which it is printed and compared. */
function basicsOf(standIn: object, title: string, type: Class | undefined): object {
  const print = (): string => `[${title}]`;
  const members: Record<Name, unknown> = {
    constructor: type ?? Object,
    toString: print,
    toJSON: print,
    [Symbol.toPrimitive]: print,
    [Symbol.for('nodejs.util.inspect.custom')]: print,
    [Symbol.for('chai/inspect')]: print,
    [Symbol.toStringTag]: title,
    // Jest does not copy an object that has this when it prints a difference. Copying would make every method.
    asymmetricMatch: (other: unknown) => other === standIn,
    ...(type ? {} : { name: title }),
  };
  const basics = {};
  for (const name of Reflect.ownKeys(members)) Object.defineProperty(basics, name, { value: members[name] });
  return basics;
}

function couldBeMethod(name: Name, type: Class | undefined): boolean {
  if (name === 'then') return false;
  if (type !== undefined && name in type.prototype) return true;
  return typeof name === 'string' ? !PROBED.test(name) : name === Symbol.dispose || name === Symbol.asyncDispose;
}

function memberOf(mock: AnyFunction, name: Name): unknown {
  const member: unknown = Reflect.get(mock, name);
  return typeof member === 'function' ? member.bind(mock) : member;
}

function callable(asMock: () => AnyFunction): object {
  // Written as a method, it has no `prototype`. Its other two properties would hide the stand-in's.
  const { call } = {
    call(this: unknown, ...args: unknown[]): unknown {
      return Reflect.apply(asMock(), this, args);
    },
  };
  Reflect.deleteProperty(call, 'name');
  Reflect.deleteProperty(call, 'length');
  return call;
}

function setOwn(target: object, name: Name, value: unknown): boolean {
  return Reflect.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}
