/**
 * The functions that generated code carries with it, as it may import nothing but the core. They are kept as
 * text so that no compiler or minifier changes them. A cast gives `undefined` for text that it cannot read.
 * Any change to the text, even a line break, makes `slotbox compile --check` call users' modules out of date.
 */
export const HELPERS = {
  toInt: String.raw`function toInt(text) {
  return /^[+-]?\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined;
}`,

  toFloat:
    String.raw`function toFloat(text) {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)` +
    String.raw` && Number.isFinite(Number(text)) ? Number(text) : undefined;
}`,

  toBool: String.raw`function toBool(text) {
  return /^(yes|on|1|true)$/i.test(text) ? true : /^(no|off|0|false|)$/i.test(text) ? false : undefined;
}`,

  toJson:
    String.raw`function toJson(text) {
  const requote = (inner) => '"' + inner.replace(/\\.|"/gs, ` +
    String.raw`(part) => (part === '"' ? '\\"' : part === "\\'" ? "'" : part)) + '"';
  const strings = /"[^"\\]*(?:\\.[^"\\]*)*"?|'([^'\\]*(?:\\.[^'\\]*)*)(')?/gs;
  const isKept = (n) => Number.isFinite(Number(n))` +
    String.raw` && (/\D/.test(n) || Number(n).toString() === n || BigInt(Number(n)) === BigInt(n));
  try {
    if (!(text.replace(strings, ' ').match(/\d[\d.e+-]*/gi) ?? []).every(isKept)) return undefined;
    return JSON.parse(text.replace(strings, (string, inner, end) => (end ? requote(inner) : string)));
  } catch {
    return undefined;
  }
}`,

  env: String.raw`function env(id, name, fallback, cast, expected) {
  const variable = globalThis.process?.env?.[name];
  const text = typeof variable === 'string' ? variable : fallback;
  const value = text !== undefined && cast ? cast(text.trim()) : text;
  if (value !== undefined) return value;
  // The message leaves out the content, which may be a secret.
  const needs = 'Component ' + JSON.stringify(id) + ' needs the environment variable ' + name;
  throw text === undefined
    ? new ContainerError('ENV_NOT_SET', needs + '. Set it, or give a default: "@env: ' + name + ' ?? default".', { id })
    : new ContainerError('INVALID_ENV', needs + ' to be ' + expected + '.', { id });
}`,

  noMethod:
    String.raw`function noMethod(id, name, advice = 'Correct its injections.') {
  return new ContainerError('METHOD_NOT_FOUND', 'Component ' + JSON.stringify(id)` +
    String.raw` + ' has no method ' + JSON.stringify(name) + '. ' + advice, { id });
}`,

  mayLackMethod: String.raw`function mayLackMethod(make) {
  // Tells slotbox check that only the built service can show whether it has its injected methods.
  return Object.assign(make, { [Symbol.for('slotbox.mayLackMethod')]: true });
}`,

  whenMade: String.raw`function whenMade(result, inject) {
  return result?.[Symbol.toStringTag] === 'Promise' ? result.then(inject) : inject(result);
}`,
};

export type HelperName = keyof typeof HELPERS;

/** The names that the cache or some kind of standalone module has around a `@func:`. None of them is a global. */
export const AROUND = [
  'this',
  'arguments',
  'exports',
  'module',
  'require',
  '__dirname',
  '__filename',
  'install',
  'build',
  'imports',
  'slotbox',
  'Container',
  'ContainerError',
  'ref',
  'tagged',
  'autowire',
  'parameterNames',
  ...Object.keys(HELPERS),
];

export const CASTS = {
  int: { helper: 'toInt', expected: 'a whole number such as 24, of at most 15 digits' },
  float: { helper: 'toFloat', expected: 'a number such as 1.5, with a point and no separators' },
  bool: { helper: 'toBool', expected: 'yes, on, 1, true, no, off, 0, false or empty' },
  json: {
    helper: 'toJson',
    expected:
      'JSON, with its keys and text in double or single quotes, as well as any number too long for JavaScript to keep',
  },
} as const satisfies Record<string, { helper: HelperName; expected: string }>;

export type CastName = keyof typeof CASTS;
