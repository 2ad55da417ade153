/** One thing that is done to an instance after its constructor. */
import {
  describeValue,
  didYouMean,
  invalidArgument,
  Marker,
  quote,
  type AnyFunction,
  type Dependency,
} from '../core/internal.js';
import type { Binding } from './arguments.js';
import type { Member, MemberName } from './declarations.js';

export type Instance = Record<MemberName, unknown>;

export interface Step extends Binding {
  readonly isAsync?: boolean;
  run(instance: Instance, args: unknown[]): unknown;
}

export function assignment(
  { name, access }: Pick<Member, 'name' | 'access'>,
  dependency: Dependency,
  isOptional = dependency instanceof Marker && dependency.kind === 'optional',
): Step {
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
