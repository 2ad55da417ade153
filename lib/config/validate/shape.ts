/** Turns what the schema finds wrong with a config into messages. */
import type { ErrorObject } from 'ajv';
import { describeValue, quote } from '../../core/internal.js';
import { extensionOf } from '../paths.js';
import { isMap, Live, replaceLive } from '../read/data.js';
import { FORMATS } from '../read/document.js';
import type { Place } from './place.js';
import { KINDS } from './schema.js';
import { validate } from './validator.js';

const TYPES: Record<string, string> = { object: 'a map', array: 'a list', string: 'text', boolean: 'true or false' };

/** The keys under which a JavaScript config may hold the thing itself in place of its name. */
const NAMES_CODE = ['class', 'class_name', 'factory', 'instanceOf'];

/** Keys that belong elsewhere, or that other containers use. */
const MISPLACED: Record<string, string | undefined> = {
  new: 'It goes under "injections".',
  arguments: 'Arguments go under "injections", as "new".',
  args: 'Arguments go under "injections", as "new" or "params".',
  services: 'Did you mean "components"?',
  locked: 'It goes in an entry of "slots".',
  instanceOf: 'It goes in an entry of "slots".',
};

/** Reports where a config departs from the schema. */
export function checkShape(root: Place): void {
  if (!root.isGiven) return root.report('The config is empty. Write at least "components": [].');
  const isScript = FORMATS[extensionOf(root.file.name)] === 'script';
  if (isScript && isMap(root.value) && Object.keys(root.value).length === 0)
    return root.report('The config exports nothing. Assign it to module.exports, or export it as the default.');
  // As an object, a `Live` would pass for an empty map. A symbol has none of the schema's types.
  if (validate(replaceLive(root.value, () => Symbol()))) return;
  for (const error of validate.errors!) {
    if (error.keyword === 'if' || error.schemaPath.includes('/oneOf/')) continue;
    const place = error.instancePath
      .split('/')
      .slice(1)
      .reduce((parent, key) => parent.at(Array.isArray(parent.value) ? Number(key) : key), root);
    explain(error, place);
  }
}

function explain({ keyword, params, parentSchema }: ErrorObject, place: Place): void {
  const { value, path } = place;
  const subject = subjectOf(place);
  switch (keyword) {
    case 'additionalProperties':
      return reportUnknownKey(place, params.additionalProperty, Object.keys(parentSchema!.properties));
    case 'required':
      return place.report(`${subject} needs ${quote(params.missingProperty)}.`);
    case 'dependencies':
      return place
        .at(params.property)
        .report(`${quote(params.property)} needs ${quote(params.missingProperty)} next to it.`, { part: 'key' });
    case 'oneOf':
      return reportKinds(place);
    case 'enum': {
      const advice = place.text && place.file.problems.suggest(place.text, params.allowedValues);
      const found = place.text ? quote(place.text) : describe(value);
      return place.report(
        `${subject} cannot be ${found}. ${advice || `Use one of ${params.allowedValues.map(quote).join(', ')}.`}`,
      );
    }
    case 'const':
      return place.report(
        `${subject} must be the number ${params.allowedValue}. A config in a later format needs a later slotbox.`,
      );
    case 'pattern':
      return place.report(`${subject} cannot name a folder. Put that in "root".`);
    case 'type': {
      if (value instanceof Live && NAMES_CODE.includes(String(path.at(-1)))) return undefined;
      const wanted = String(params.type).split(',')[0];
      const advice = wanted === 'string' && ['number', 'boolean'].includes(typeof value) ? 'Put it in quotes.' : '';
      return place.report(`${subject} must be ${TYPES[wanted]}, not ${describe(value)}. ${advice}`);
    }
    default:
      return place.report(`${subject} cannot be empty.`);
  }
}

function subjectOf({ path }: Place): string {
  const key = path.at(-1);
  if (key === undefined) return 'The config';
  return typeof key === 'number' ? `An entry of ${quote(String(path.at(-2)))}` : quote(key);
}

function describe(value: unknown): string {
  if (value instanceof Live) return describeValue(value.value);
  return Array.isArray(value)
    ? 'a list'
    : isMap(value)
      ? 'a map'
      : typeof value === 'string'
        ? 'text'
        : describeValue(value);
}

function reportUnknownKey(place: Place, key: string, known: string[]): void {
  const advice =
    place.file.problems.suggest(key, known) ||
    (Object.hasOwn(MISPLACED, key) && MISPLACED[key]) ||
    `The keys here are ${known.join(', ')}.`;
  place.at(key).report(`Unknown key ${quote(key)}. ${advice}`, { part: 'key' });
}

function reportKinds(place: Place): void {
  if (!isMap(place.value)) return;
  const given = KINDS.filter((kind) => place.at(kind).isGiven);
  const id = place.at('id').text;
  const subject = id === undefined ? 'A component' : `Component ${quote(id)}`;
  if (given.length > 0) return place.report(`${subject} has ${given.map(quote).join(' and ')}. Keep one.`);
  // A misspelt key has its own message, with the fix.
  if (!Object.keys(place.value).some((key) => place.file.problems.suggest(key, KINDS)))
    place.report(`${subject} needs one of "class", "factory" and "value".`);
}
