/** A picture as a Mermaid flowchart. */
import type { Arrow, Picture } from '../picture.js';
import { arrowLabel, INK, looksByGroup, PALETTE, type Look } from './look.js';

/**
 * Mermaid reads a label as Markdown, HTML, maths and icons, and finds `direction TB` even between quotes.
 * So all becomes a character code but letters, digits, and punctuation where it means nothing to any of those.
 */
const UNSAFE = /(?<=direction) |(?<![a-z\d])[-_/]|[-_/](?![a-z\d])|[^\p{L}\p{N} ,_/-]/giu;

/** It looks for line breaks, maths, icons and its placeholders after decoding too, so an invisible tag splits those. */
const SEAMS = /(?<=\\)(?=n)|(?<=\$)(?=\$)|(?<=:)(?=fa-)|(?<=ﬂ)(?=°)|(?<=¶)(?=ß)/;

function escape(text: string): string {
  return text
    .split(SEAMS)
    .map((part) => part.replace(UNSAFE, (character) => `#${character.codePointAt(0)};`))
    .join('<wbr>');
}

function node({ id, title, notes, isBuilt }: Look): string {
  const text = `"${[escape(title), ...notes.map((note) => `<small>${escape(note)}</small>`)].join('<br>')}"`;
  return isBuilt ? `${id}[${text}]` : `${id}(${text})`;
}

function edge(arrow: Arrow): string {
  const text = arrowLabel(arrow);
  const line = arrow.isOptional || arrow.isLazy ? '-.->' : '-->';
  return `  ${arrow.from} ${line}${text && `|"${escape(text)}"|`} ${arrow.to}`;
}

export function toMermaid(picture: Picture): string {
  const grouped = [...looksByGroup(picture)];
  const groups = grouped.flatMap(([group, looks], i) =>
    group === undefined
      ? looks.map((look) => `  ${node(look)}`)
      : [
          `  subgraph m${i + 1}["${group.kind} ${escape(group.name)}"]`,
          ...looks.map((look) => `    ${node(look)}`),
          '  end',
        ],
  );
  const looks = grouped.flatMap(([, members]) => members);
  const style = (name: string, css: string, members: Look[]): string[] =>
    members.length > 0 ? [`  classDef ${name} ${css}`, `  class ${members.map(({ id }) => id).join()} ${name}`] : [];
  return [
    'flowchart LR',
    ...groups,
    ...picture.edges.map(edge),
    ...Object.entries(PALETTE).flatMap(([name, { fill, stroke }]) =>
      style(
        name,
        `fill:${fill},stroke:${stroke},color:${INK}`,
        looks.filter(({ colour }) => colour === name),
      ),
    ),
    ...style(
      'locked',
      'stroke-width:3px',
      looks.filter(({ isLocked }) => isLocked),
    ),
  ].join('\n');
}
