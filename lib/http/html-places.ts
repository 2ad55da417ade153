// Finds where in its markup each value of an `html` template stands. It reads only the template's own text.

/** `markup` is anywhere outside a quoted attribute. The value of `srcdoc` is itself a page of HTML. */
export type Place = 'markup' | 'attribute' | 'srcdoc';

/** What follows a tag's name. A `>` in a quoted value does not end it. */
const ATTRIBUTES = /(?:=\s*"[^"]*"?|=\s*'[^']*'?|[^>])*/y;
const ATTRIBUTE = /([^\s"'/=]*)\s*=\s*("[^"]*"?|'[^']*'?|\S*)/g;
const COMMENT_OR_TAG = /<!--.*?(?:-->|$)|<([a-z][^\s/>]*)/gis;
/** The elements in which a `<` starts no tag. */
const RAW_TEXT = /^(script|style|textarea|title)$/i;

interface Span {
  readonly start: number;
  readonly end: number;
  readonly place: Place;
}

function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

function quotedValuesIn(attributes: string, offset: number): Span[] {
  return [...attributes.matchAll(ATTRIBUTE)]
    .filter(([, , value]) => /^["']/.test(value))
    .map(({ 0: whole, 1: name, 2: value, index }) => {
      const end = offset + index + whole.length;
      return { start: end - value.length, end, place: name.toLowerCase() === 'srcdoc' ? 'srcdoc' : 'attribute' };
    });
}

function quotedValuesOf(markup: string): Span[] {
  // A template with no tag at its start may be attributes for the tag of another, as in html`srcdoc="${page}"`.
  const lead = /^(?:=\s*"[^"]*"|=\s*'[^']*'|[^<>])*/.exec(markup)![0];
  const spans = quotedValuesIn(lead, 0).filter(({ place }) => place === 'srcdoc');
  let position = spans.at(-1)?.end ?? 0;
  for (let found; (found = matchAt(COMMENT_OR_TAG, markup, position));) {
    const [whole, name] = found;
    position = found.index + whole.length;
    if (name === undefined) continue;
    const attributes = matchAt(ATTRIBUTES, markup, position)![0];
    spans.push(...quotedValuesIn(attributes, position));
    position += attributes.length;
    if (RAW_TEXT.test(name))
      position = matchAt(new RegExp(`</${name}`, 'gi'), markup, position)?.index ?? markup.length;
  }
  return spans;
}

/** The place of each value, given the texts before, between and after them. */
export function placesBetween(parts: string[]): Place[] {
  // A letter stands in for each value, which may be a tag's name.
  const spans = quotedValuesOf(parts.join('x'));
  let position = -1;
  return parts.slice(0, -1).map((part) => {
    position += part.length + 1;
    return spans.find(({ start, end }) => start < position && position < end)?.place ?? 'markup';
  });
}
