/** What `mustBeTypeOf`, `mustBeInstanceOf` and `mustSatisfy` ask of a service. */
import {
  invalidArgument,
  SlotInstanceOfRestrictionViolationError,
  SlotRestrictionViolationError,
  SlotTypeRestrictionViolationError,
} from '../support/errors.js';
import { isPromise } from '../support/functions.js';
import { describeValue, didYouMean, nameOf, quote } from '../support/names.js';
import { handled } from '../support/promises.js';
import type { Class, Key, StandardSchema, TypeName } from '../types/index.js';
import { assertType, Contract } from './keys.js';

interface Issue {
  message: string;
  path?: (PropertyKey | { key: PropertyKey })[];
}

/** Why a value was refused. `found` completes "but …". */
export interface Misfit {
  readonly found: string;
  readonly issues?: Issue[];
}

export interface Restriction {
  /** Completes "must …". */
  readonly description: string;
  readonly code: string;
  readonly Violation: typeof SlotRestrictionViolationError;
  /** The module that asks for it. */
  readonly module?: string;
  check(value: unknown): Misfit | undefined;
  /** Whether every instance of a class is sure to fail `check`. */
  refusesClass?(type: Class): boolean;
}

/**
 * @param path Ends with the slot's key.
 * @param culprit The module that gave the value.
 */
export function violation(restriction: Restriction, misfit: Misfit, path: Key[], culprit?: string): Error {
  const { description, code, Violation, module } = restriction;
  const who = culprit === undefined ? 'Give' : `Module ${quote(culprit)} must give`;
  const origin = module === undefined || module === culprit ? '' : ` Module ${quote(module)} restricted it.`;
  const message =
    `${quote(path.at(-1)!)} must ${description}, but ${misfit.found}.${origin}\n` +
    `  ${who} it something that fits, or use another id.`;
  return new Violation(code, message, path, misfit.issues);
}

const TYPE_NAMES = [
  'string',
  'number',
  'integer',
  'boolean',
  'bigint',
  'symbol',
  'function',
  'array',
  'object',
  'null',
] as const;
const SYNONYMS = { int: 'integer', float: 'number', bool: 'boolean', callable: 'function' } as const;

export function allTypeNames(): TypeName[] {
  return [...TYPE_NAMES, ...(Object.keys(SYNONYMS) as TypeName[])];
}

function isSubclass(type: Class, base: unknown): boolean {
  return type === base || type.prototype instanceof (base as Class);
}

export function typeRestriction(names: readonly TypeName[], id: Key): Restriction {
  const known = allTypeNames();
  for (const name of names.length > 0 ? names : ['' as TypeName]) {
    if (known.includes(name)) continue;
    const advice = didYouMean(String(name), known) || `Use ${TYPE_NAMES.join(', ')}.`;
    throw invalidArgument(`${quote(String(name))} is not a type name. ${advice}`, id);
  }
  const types: string[] = names.map((name) => SYNONYMS[name as keyof typeof SYNONYMS] ?? name);
  return {
    description: `be of type ${types.join(' or ')}`,
    code: 'TYPE_RESTRICTION',
    Violation: SlotTypeRestrictionViolationError,
    check(value) {
      const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
      const fits = types.includes(type) || (Number.isInteger(value) && types.includes('integer'));
      return fits ? undefined : { found: `got ${describeValue(value)}` };
    },
    refusesClass(type) {
      return !types.includes(isSubclass(type, Array) ? 'array' : isSubclass(type, Function) ? 'function' : 'object');
    },
  };
}

export function instanceRestriction(base: Class | Contract, id: Key): Restriction {
  assertType(base, 'mustBeInstanceOf', id);
  return {
    description: `be an instance of ${nameOf(base)}`,
    code: 'INSTANCE_RESTRICTION',
    Violation: SlotInstanceOfRestrictionViolationError,
    check(value) {
      return value instanceof base ? undefined : { found: `got ${describeValue(value)}${missingMembers(base, value)}` };
    },
    refusesClass(type) {
      // A contract, or a class with its own test, may look at fields that only an instance has.
      return base[Symbol.hasInstance] === Function[Symbol.hasInstance] && !isSubclass(type, base);
    },
  };
}

function missingMembers(base: Class | Contract, value: unknown): string {
  const members = base instanceof Contract && Array.isArray(base.shape) ? base.shape : [];
  const missing = members.filter((member) => !(member in Object(value)));
  return missing.length > 0 ? ` without ${missing.map(String).join(', ')}` : '';
}

export function satisfyRestriction(test: StandardSchema | ((value: never) => unknown), id: Key): Restriction {
  const schema = (test as Partial<StandardSchema> | undefined)?.['~standard'];
  if (!schema && typeof test !== 'function') {
    throw invalidArgument(`mustSatisfy takes a predicate or a Standard Schema, not ${describeValue(test)}.`, id);
  }
  const predicate = test as (value: unknown) => unknown;
  return {
    description: `satisfy ${schema ? 'its schema' : predicate.name || 'its predicate'}`,
    code: 'SATISFY_RESTRICTION',
    Violation: SlotRestrictionViolationError,
    check(value) {
      const result = schema ? schema.validate(value) : predicate(value);
      if (isPromise(result)) {
        handled(result);
        const advice = 'Do that check inside an async factory.';
        throw invalidArgument(`The check on ${quote(id)} is async, but a slot must answer at once. ${advice}`, id);
      }
      if (!schema) return result ? undefined : { found: `got ${describeValue(value)} that does not` };
      const { issues } = result as { issues?: Issue[] };
      return issues && { found: `it has issues: ${issues.map(formatIssue).join('; ')}`, issues };
    },
  };
}

function formatIssue({ message, path }: Issue): string {
  const steps = path?.map((step) => String(typeof step === 'object' ? step.key : step));
  return steps?.length ? `${steps.join('.')}: ${message}` : message;
}
