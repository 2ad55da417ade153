/** What is done to an instance after its constructor: properties first, then `setContainer`, then methods. */
import {
  describeValue,
  didYouMean,
  invalidArgument,
  isAsyncFunction,
  Marker,
  nameOf,
  quote,
  type AnyFunction,
  type Dependency,
} from '../core/internal.js';
import { dependencyOf, type Analysis } from './analysis.js';
import { bind, checkNames, type Binding, type Given } from './arguments.js';
import type { Member, MemberName } from './declarations.js';
import { OwnContainer } from './markers.js';
import type { CheckedRule } from './rules.js';
import { methodSignature } from './signature.js';

export type Instance = Record<MemberName, unknown>;

export interface Step extends Binding {
  readonly isAsync?: boolean;
  run(instance: Instance, args: unknown[]): unknown;
}

export function assignment({ name, access }: Pick<Member, 'name' | 'access'>, dependency: Dependency): Step {
  const isOptional = dependency instanceof Marker && dependency.kind === 'optional';
  return {
    dependencies: [dependency],
    run(instance, [value]) {
      // A missing optional service leaves the field's own initial value, as it leaves a parameter's default.
      if (isOptional && value === undefined) return;
      if (access) access.set!(instance, value);
      else instance[name] = value;
    },
  };
}

export function methodOf(holder: object, name: MemberName, label: string): AnyFunction {
  const method: unknown = Reflect.get(holder, name);
  if (typeof method === 'function') return method as AnyFunction;
  const names: string[] = [];
  for (let step = holder; Object.getPrototypeOf(step) !== null; step = Object.getPrototypeOf(step))
    names.push(...Object.getOwnPropertyNames(step));
  const advice =
    method === undefined ? didYouMean(name, names) || 'Check its name.' : `It is ${describeValue(method)}.`;
  throw invalidArgument(`${label} has no method ${quote(name)} to call. ${advice}`);
}

function call({ type, reader }: Analysis, name: MemberName, member: Member | undefined, given?: Given): Step {
  const signature = methodSignature(type.prototype, name, `${nameOf(type)}.${String(name)}`, reader, member);
  const fault = given && checkNames(given, signature);
  return {
    ...(fault ? { dependencies: [fault] } : bind(signature, given ? [given] : [])),
    isAsync: member?.isAsync || isAsyncFunction(type.prototype[name] ?? {}),
    run: (instance, args) =>
      Reflect.apply(
        (member?.access?.get!(instance) as AnyFunction | undefined) ?? methodOf(instance, name, nameOf(type)),
        instance,
        args,
      ),
  };
}

const GIVE_CONTAINER: Step = {
  dependencies: [/* @__PURE__ */ new OwnContainer()],
  run(instance, [container]) {
    if (typeof instance.setContainer === 'function') instance.setContainer(container);
  },
};

/** @param rules Nearest first. A nearer rule's property, or its calls of a method, take the place of a farther one's and a decorator's. */
export function stepsOf(analysis: Analysis, rules: readonly CheckedRule[]): Step[] {
  const { type, members, mayTakeContainer } = analysis;
  const assignments = new Map<MemberName | Member, Step>();
  let calls: [MemberName, Step][] = [];
  for (const member of members.filter(({ isInjected }) => isInjected)) {
    if (member.isMethod) calls.push([member.name, call(analysis, member.name, member)]);
    else
      assignments.set(member.access ? member : member.name, assignment(member, dependencyOf(member, type.prototype)));
  }
  for (const rule of [...rules].reverse()) {
    for (const [name, marker] of rule.properties) assignments.set(name, assignment({ name }, marker));
    calls = calls.filter(([name]) => !rule.calls.some(([method]) => method === name));
    for (const [name, given] of rule.calls)
      calls.push([
        name,
        call(
          analysis,
          name,
          members.find((member) => member.name === name),
          given,
        ),
      ]);
  }
  const takesContainer = mayTakeContainer && !calls.some(([name]) => name === 'setContainer');
  return [...assignments.values(), ...(takesContainer ? [GIVE_CONTAINER] : []), ...calls.map(([, step]) => step)];
}
