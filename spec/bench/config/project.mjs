// One graph as a project on disk: a file of classes, and a YAML config for each library.
import fs from 'node:fs';
import path from 'node:path';

/** Each needs up to two earlier ones, and every fourth also takes a text. */
export function graphOf(count) {
  return Array.from({ length: count }, (_, i) => ({
    id: `s${i}`,
    needs: i < 10 ? [] : [`s${i >> 1}`, `s${i % 7}`],
    texts: i % 4 ? [] : [`text ${i}`],
  }));
}

export function writeProject(folder, count) {
  const graph = graphOf(count);
  const args = ({ needs, texts }, prefix) => JSON.stringify([...needs.map((need) => prefix + need), ...texts]);
  const files = {
    'package.json': '{}',
    'classes.js': graph
      .map(({ id }) => `exports.C${id} = class C${id} { constructor(...args) { this.args = args; } };\n`)
      .join(''),
    'slotbox.yml': `components:\n${graph.map((s) => `  - id: ${s.id}\n    class: ./classes.js#C${s.id}\n    injections:\n      new: ${args(s, '@id: ')}\n`).join('')}`,
    'peer.yml': `services:\n${graph.map((s) => `  ${s.id}:\n    class: ./classes.js\n    main: C${s.id}\n    arguments: ${args(s, '@')}\n`).join('')}`,
  };
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
}
