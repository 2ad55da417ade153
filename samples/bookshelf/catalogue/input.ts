import { HttpError } from 'slotbox/http';

/** What a client sent cannot be stored. The message says which field, and why. */
export class InvalidInput extends HttpError {
  constructor(message: string) {
    super(422, message);
  }
}

/** The fields of a form or a JSON object. */
export function fieldsOf(body: unknown): Record<string, unknown> {
  if (typeof (body ?? {}) !== 'object' || Array.isArray(body))
    throw new HttpError(422, 'The body must be a form or a JSON object.');
  return { ...(body as object) };
}

export function text(value: unknown, name: string, maxLength: number): string {
  const given = value ?? '';
  if (typeof given !== 'string') throw new InvalidInput(`The ${name} must be text.`);
  const trimmed = given.trim();
  if (trimmed === '') throw new InvalidInput(`The ${name} is missing.`);
  if (trimmed.length > maxLength) throw new InvalidInput(`The ${name} is longer than ${maxLength} characters.`);
  if (trimmed.includes('\0')) throw new InvalidInput(`The ${name} has a character that cannot be stored.`);
  return trimmed;
}

/** A form sends digits, and JSON a number. */
export function wholeNumber(value: unknown, name: string, min: number, max: number): number {
  const number = typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : value;
  if (typeof number === 'number' && Number.isInteger(number) && number >= min && number <= max) return number;
  throw new InvalidInput(`The ${name} must be a whole number from ${min} to ${max}.`);
}
