/** A picture in Graphviz's DOT language. */
import type { Arrow, Picture } from '../picture.js';
import { arrowLabel, INK, looksByGroup, PALETTE, type Look } from './look.js';

const FAINT = '#5b6570';

/**
 * Text inside an HTML-like label. Graphviz reads `\N` and the like there too and has no escape for them,
 * so a tag goes between the two.
 */
function escape(text: string): string {
  return text
    .replace(/[&<>"[\]]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/(?<=\\)[EGHLNT\\]/g, '<font>$&</font>');
}

function node({ id, title, notes, colour, isBuilt, isLocked }: Look): string {
  const lines = [escape(title), ...notes.map((note) => `<font point-size="9" color="${FAINT}">${escape(note)}</font>`)];
  const { fill, stroke } = PALETTE[colour];
  const marks = (isBuilt ? '' : ', style="filled,rounded"') + (isLocked ? ', penwidth=2.5' : '');
  return `${id} [label=<${lines.join('<br/>')}>, fillcolor="${fill}", color="${stroke}"${marks}];`;
}

function edge(arrow: Arrow): string {
  const text = arrowLabel(arrow);
  const attributes = [text && `label=<${escape(text)}>`, (arrow.isOptional || arrow.isLazy) && 'style=dashed'].filter(
    Boolean,
  );
  return `  ${arrow.from} -> ${arrow.to}${attributes.length > 0 ? ` [${attributes.join(', ')}]` : ''};`;
}

export function toDot(picture: Picture): string {
  const groups = [...looksByGroup(picture)].flatMap(([group, looks], i) =>
    group === undefined
      ? looks.map((look) => `  ${node(look)}`)
      : [
          `  subgraph cluster_${i + 1} {`,
          `    label=<${group.kind} ${escape(group.name)}>;`,
          ...looks.map((look) => `    ${node(look)}`),
          '  }',
        ],
  );
  return [
    'digraph slotbox {',
    `  graph [rankdir=LR, nodesep=0.2, ranksep=0.45, pad=0.15, fontname=Helvetica, fontsize=11, ` +
      `fontcolor="${FAINT}", labeljust=l, style=rounded, color="#c5ccd3"];`,
    `  node [shape=box, style=filled, margin="0.22,0.06", fontname=Helvetica, fontsize=12, fontcolor="${INK}"];`,
    `  edge [arrowsize=0.7, color="#6b7580", fontname=Helvetica, fontsize=9, fontcolor="${FAINT}"];`,
    ...groups,
    ...picture.edges.map(edge),
    '}',
  ].join('\n');
}
