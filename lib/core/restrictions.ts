import {
  invalidArgument,
  SlotInstanceOfRestrictionViolationError,
  SlotRestrictionViolationError,
  SlotTypeRestrictionViolationError,
} from './errors.js';
import { isPromise } from './functions.js';
import { assertType, Contract } from './keys.js';
import { describeValue, didYouMean, nameOf, quote, type Key } from './names.js';
import type { Class, StandardSchema, TypeName } from './types/index.js';

/** Tells where a value came from: the path, ending with the slot's key, and the module. Only called on a violation. */
type Origin = () => { path: Key[]; module?: string };

export interface Restriction {
  /** Completes "must …". */
  readonly description: string;
  check(value: unknown, origin: Origin): void;
  /** Refuses a class whose instances are sure to fail `check`. */
  checkClass?(type: Class, origin: Origin): void;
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

function violation(
  Violation: typeof SlotRestrictionViolationError,
  code: string,
  description: string,
  found: string,
  origin: Origin,
  issues?: { message: string }[],
): Error {
  const { path, module } = origin();
  const message = `${quote(path.at(-1)!)} must ${description}, but ${found}.\n  ${module === undefined ? 'Give' : `Module ${quote(module)} must give`} it something that fits, or use another id.`;
  return new Violation(code, message, path, issues);
}

function isSubclass(type: Class, base: unknown): boolean {
  return type === base || type.prototype instanceof (base as Class);
}

export function typeRestriction(names: readonly TypeName[], id: Key): Restriction {
  const known = allTypeNames();
  for (const name of names.length > 0 ? names : ['' as TypeName]) {
    if (known.includes(name)) continue;
    throw invalidArgument(
      `${quote(String(name))} is not a type name. ${didYouMean(String(name), known) || `Use ${TYPE_NAMES.join(', ')}.`}`,
      id,
    );
  }
  const types: string[] = names.map((name) => SYNONYMS[name as keyof typeof SYNONYMS] ?? name);
  const description = `be of type ${types.join(' or ')}`;
  const refuse = (found: string, origin: Origin): Error =>
    violation(SlotTypeRestrictionViolationError, 'TYPE_RESTRICTION', description, `got ${found}`, origin);
  return {
    description,
    check(value, origin) {
      const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
      if (!types.includes(type) && !(Number.isInteger(value) && types.includes('integer')))
        throw refuse(describeValue(value), origin);
    },
    checkClass(type, origin) {
      if (!types.includes(isSubclass(type, Array) ? 'array' : isSubclass(type, Function) ? 'function' : 'object'))
        throw refuse(`class ${nameOf(type)}`, origin);
    },
  };
}

export function instanceRestriction(base: Class | Contract, id: Key): Restriction {
  assertType(base, 'mustBeInstanceOf', id);
  const description = `be an instance of ${nameOf(base)}`;
  const refuse = (found: string, origin: Origin): Error =>
    violation(SlotInstanceOfRestrictionViolationError, 'INSTANCE_RESTRICTION', description, `got ${found}`, origin);
  return {
    description,
    check(value, origin) {
      if (!(value instanceof base)) throw refuse(describeValue(value) + missingMembers(base, value), origin);
    },
    checkClass(type, origin) {
      // A contract, or a class with its own test, may look at fields that only an instance has.
      if (base[Symbol.hasInstance] === Function[Symbol.hasInstance] && !isSubclass(type, base))
        throw refuse(`class ${nameOf(type)}`, origin);
    },
  };
}

function missingMembers(base: Class | Contract, value: unknown): string {
  const missing =
    base instanceof Contract && Array.isArray(base.shape)
      ? base.shape.filter((member) => !(member in Object(value)))
      : [];
  return missing.length > 0 ? ` without ${missing.map(String).join(', ')}` : '';
}

export function satisfyRestriction(test: StandardSchema | ((value: never) => unknown), id: Key): Restriction {
  const schema = (test as Partial<StandardSchema> | undefined)?.['~standard'];
  if (!schema && typeof test !== 'function')
    throw invalidArgument(`mustSatisfy takes a predicate or a Standard Schema, not ${describeValue(test)}.`, id);
  const predicate = test as (value: unknown) => unknown;
  const description = `satisfy ${schema ? 'its schema' : predicate.name || 'its predicate'}`;
  return {
    description,
    check(value, origin) {
      const result = schema ? schema.validate(value) : predicate(value);
      if (isPromise(result)) {
        result.catch(() => {});
        throw invalidArgument(
          `The check on ${quote(id)} is async, but a slot must answer at once. Do that check inside an async factory.`,
          id,
        );
      }
      const issues = schema && (result as { issues?: Issue[] }).issues;
      if (schema ? !issues : result) return;
      const found = issues
        ? `it has issues: ${issues.map(formatIssue).join('; ')}`
        : `got ${describeValue(value)} that does not`;
      throw violation(SlotRestrictionViolationError, 'SATISFY_RESTRICTION', description, found, origin, issues);
    },
  };
}

interface Issue {
  message: string;
  path?: (PropertyKey | { key: PropertyKey })[];
}

function formatIssue({ message, path }: Issue): string {
  return path?.length
    ? `${path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.')}: ${message}`
    : message;
}
