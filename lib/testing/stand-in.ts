/** Stand-ins: objects whose methods are mock functions, each made when it is first asked for. */
import type { Class, Key } from '../core/index.js';
import { describeValue, invalidArgument, nameOf, type AnyFunction } from '../core/internal.js';
import { builtInModule } from './node.js';

type Name = string | symbol;

/** What promises, printers and matchers read to learn what an object is. A method there would mislead them. */
const PROBED = /^(then|inspect|asymmetricMatch|nodeType|tagName|hasAttribute|isSinonProxy|(\$\$|@@|__).*|_isMock.*)$/;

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
  const label = `[stand-in for ${nameOf(key)}]`;
  let ownMock: AnyFunction | undefined;
  const asMock = (): AnyFunction => (ownMock ??= makeMock());
  const target = type ? {} : callable(asMock);
  // Node prints the target of a Proxy, without asking the traps.
  const inherited = Object.assign(Object.create(type ? type.prototype : Function.prototype), {
    [Symbol.for('nodejs.util.inspect.custom')]: () => label,
  });
  Object.setPrototypeOf(target, inherited);

  const builtIn = (name: Name): unknown => {
    if (name === 'toString' || name === 'toJSON' || name === Symbol.toPrimitive) return () => label;
    if (name === 'constructor') return type ?? Object;
    if (name === Symbol.for('chai/inspect')) return () => label;
    if (name === Symbol.toStringTag) return label.slice(1, -1);
    if (!type && name === 'name') return label.slice(1, -1);
    return name in Object.prototype ? Reflect.get(Object.prototype, name, target) : undefined;
  };
  const isOfOwnMock = (name: Name): boolean => !type && typeof name === 'string' && OF_MOCK_FUNCTIONS.test(name);
  const isMethod = (name: Name): boolean =>
    typeof name === 'string'
      ? builtIn(name) === undefined && (!PROBED.test(name) || (name !== 'then' && declares(type, name)))
      : name === Symbol.dispose || name === Symbol.asyncDispose || declares(type, name);

  return new Proxy(target, {
    get(_target, name, receiver) {
      if (Object.hasOwn(target, name)) return Reflect.get(target, name, receiver);
      if (isOfOwnMock(name)) {
        const member: unknown = Reflect.get(asMock(), name);
        if (member !== undefined) return typeof member === 'function' ? member.bind(asMock()) : member;
      }
      if (!isMethod(name)) return builtIn(name);
      const method = makeMock();
      setOwn(target, name, method);
      return method;
    },
    // The setters of the class must not run.
    set: (_target, name, value) => setOwn(target, name, value),
    has: (_target, name) => Object.hasOwn(target, name) || builtIn(name) !== undefined || isMethod(name),
    getPrototypeOf: () => (Object.isExtensible(target) ? (type ?? Object).prototype : inherited),
  });
}

function callable(asMock: () => AnyFunction): object {
  // A method has no `prototype`, and `name` and `length` are left free for the service's own.
  const { call } = {
    call(this: unknown, ...args: unknown[]): unknown {
      return Reflect.apply(asMock(), this, args);
    },
  };
  Reflect.deleteProperty(call, 'name');
  Reflect.deleteProperty(call, 'length');
  return call;
}

function declares(type: Class | undefined, name: Name): boolean {
  return type !== undefined && name in type.prototype;
}

function setOwn(target: object, name: Name, value: unknown): boolean {
  return Reflect.defineProperty(target, name, { value, writable: true, enumerable: true, configurable: true });
}
