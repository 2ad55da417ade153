/** What is done to an instance after its constructor: properties first, then `setContainer`, then methods. */
import { isAsyncFunction, nameOf, type AnyFunction } from '../core/internal.js';
import { dependencyOf, type Analysis } from './analysis.js';
import { bind, checkNames, type Given } from './arguments.js';
import type { Member, MemberName } from './declarations.js';
import { foreignAssignments, foreignCalls } from './foreign/steps.js';
import { OwnContainer } from './markers.js';
import type { CheckedRule } from './rules.js';
import { methodSignature } from './signature.js';
import { assignment, methodOf, type Step } from './step.js';

function call({ type, readers }: Analysis, name: MemberName, member: Member | undefined, given?: Given): Step {
  const label = `${nameOf(type)}.${String(name)}`;
  const signature = methodSignature(type.prototype, name, label, readers.parameterNames, member);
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

/**
 * A nearer rule's property, or its calls of a method, take the place of a farther one's and a decorator's.
 *
 * @param rules Nearest first.
 */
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
  const isCalled = (method: MemberName): boolean => calls.some(([name]) => name === method);
  return [
    ...foreignAssignments(analysis, (name) => assignments.has(name)),
    ...assignments.values(),
    ...(mayTakeContainer && !isCalled('setContainer') ? [GIVE_CONTAINER] : []),
    ...calls.map(([, step]) => step),
    ...foreignCalls(analysis, isCalled),
  ];
}
