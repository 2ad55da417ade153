/** A builder's override stands in for the class that the rules were written for, so it takes only what fits it. */
import { setsField } from '../classes/constructors.js';
import type { Analysis } from './analysis.js';
import { namesOf, type Given } from './arguments.js';
import type { MemberName } from './declarations.js';
import type { CheckedRule } from './rules.js';
import { methodSignature, type Signature } from './signature.js';

export function fitToDouble(rule: CheckedRule, analysis: Analysis): CheckedRule {
  const { type, signature, readers } = analysis;
  // A rule on the double's own class was written for it.
  if (rule.key === type) return rule;
  const calls = rule.calls.filter(([name]) => hasMethod(analysis, name));
  return {
    ...rule,
    args: fitArgs(rule.args, signature),
    calls: calls.map(([name, given]) => [
      name,
      fitArgs(given, methodSignature(type.prototype, name, '', readers.parameterNames)),
    ]),
  };
}

/** A method may also be a field, as a spy often is. */
function hasMethod({ type, lineage }: Analysis, name: MemberName): boolean {
  return name in type.prototype || lineage.some((step) => setsField(step, String(name)));
}

/** Drops the names that it lacks, and the positions for which its own constructor lists a dependency. */
function fitArgs(given: Given, signature: Signature): Given {
  const names = namesOf(signature);
  const fits = (place: number | string): boolean =>
    typeof place === 'string'
      ? names.includes(place)
      : signature.inheritedFrom !== undefined || !(place in signature.keys);
  return new Map([...given].filter(([place]) => fits(place)));
}
