/** Writes names and strings for generated code and for messages. */
/** How many names a message lists before it says "and 3 more". */
export const MOST_NAMED = 4;

/** A string literal in single quotes. */
export function literal(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|['\u2028\u2029]/g, (match) =>
      match === '\\"'
        ? '"'
        : match === "'"
          ? "\\'"
          : match.length === 1
            ? `\\u${match.charCodeAt(0).toString(16)}`
            : match,
    );
  return `'${escaped}'`;
}

/** A name as it is written in a type or an import: quoted unless it is an identifier. */
export function propertyName(name: string): string {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) ? name : literal(name);
}

export function pascalCase(text: string): string {
  return text
    .split(/[^\p{ID_Continue}$]|_/u)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join('');
}

/** Makes a name start as an identifier must. */
export function identifier(name: string): string {
  return name.replace(/^(?![\p{ID_Start}$_])/u, '_');
}

/** An argument of a command as it must be typed. Double quotes come first, since Windows knows no others. */
export function shellWord(text: string): string {
  if (/^[\w./][\w./=#-]*$/.test(text)) return text;
  return /["$`!\\]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** Orders text in the same way on every machine, which `localeCompare` does not. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
