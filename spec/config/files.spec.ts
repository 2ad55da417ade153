import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { CompilerContainerBuilder } from 'slotbox/config';
import { build, messagesOf, problemsOf, useConfigs } from './support.js';

const VALUE = { name: 'Zoë 🐕', text: 'a\nb\n' };
const TEXTS = {
  json: '{\n  // A comment\n  "components": [\n    { "id": "v", /* another */ "value": { "name": "Zoë 🐕", "text": "a\\nb\\n", }, },\n  ],\n}\n',
  yml: '# A comment\ncomponents:\n  - id: v\n    value:\n      name: Zoë 🐕\n      text: |\n        a\n        b\n',
  js: "module.exports = {\n  components: [{ id: 'v', value: { name: 'Zoë 🐕', text: `a\nb\n` } }],\n};\n",
};
const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED = {
  'UTF-8': (text) => text,
  'UTF-8 with a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16LE': (text) => utf16(`\uFEFF${text}`),
  'UTF-16BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16LE with no mark': utf16,
  'UTF-16BE with no mark': (text) => utf16(text).swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
};

describe('a config file', () => {
  const project = useConfigs();
  const yamlValue = (text) => build(project({ 'c.yml': text }), 'c.yml')['v'];

  for (const [how, save] of Object.entries(SAVED)) {
    it(`saved as ${how} gives the same values`, () => {
      const p = project(
        Object.fromEntries(Object.entries(TEXTS).map(([extension, text]) => [`c.${extension}`, save(text)])),
      );
      for (const extension of Object.keys(TEXTS))
        expect(build(p, `c.${extension}`)['v'], extension).to.deep.equal(VALUE);
    });
  }

  it('may have any spelling of its extension and its path', () => {
    const files = {
      'Mes Données/C.JSON': TEXTS.json,
      'Mes Données/c.YAML': TEXTS.yml,
      'Mes Données/c.yaml': TEXTS.yml,
      'Mes Données/c.JS': TEXTS.js,
    };
    const p = project(files);
    for (const file of Object.keys(files)) {
      for (const name of [
        p.path(file),
        p.path(file).replaceAll('/', '\\'),
        pathToFileURL(p.path(file)),
        pathToFileURL(p.path(file)).href,
      ]) {
        expect(new CompilerContainerBuilder(name).build()['v']).to.deep.equal(VALUE);
      }
    }
  });

  it('that is not valid text is refused, naming the encoding', () => {
    const p = project({
      'latin.yml': Buffer.from('# \n# Zoë', 'latin1'),
      'mixed.yml': Buffer.concat([Buffer.from('# \uFFFD\n#'), Buffer.from([0xef, 0xbf, 0x20])]),
      'latin.js': Buffer.from('// Zoë', 'latin1'),
      'cut.json': utf16('\uFEFF{}').subarray(0, 5),
      'half.json': utf16('\uFEFF"\uD83D"'),
      'wide.json': Buffer.from('fffe00007b0000007d000000', 'hex'),
      'zeros.json': '{   }\0\0',
    });
    expect(
      ['latin.yml', 'mixed.yml', 'latin.js', 'cut.json', 'half.json', 'wide.json', 'zeros.json'].map(
        (file) => problemsOf(p, file)[0].split('. ')[0],
      ),
    ).to.deep.equal([
      'latin.yml:2:5: The file is not valid UTF-8',
      'mixed.yml:2:2: The file is not valid UTF-8',
      'latin.js:1:6: The file is not valid UTF-8',
      'cut.json:1:2: The file is not valid UTF-16LE',
      'half.json:1:2: The file is not valid UTF-16LE',
      'wide.json: The file is in UTF-32',
      'zeros.json:1:6: The file has a zero byte, so it is not UTF-8 text',
    ]);
  });

  it('that cannot be read says why', () => {
    const cases = {
      'empty.json': ['', 'empty.json: The config is empty. Write at least "components": [].'],
      'comments.yml': ['---\n# nothing\n', 'comments.yml: The config is empty. Write at least "components": [].'],
      'c.toml': ['', 'c.toml: The name does not tell the format.'],
      'quotes.json': [
        "{\n  'components': [] }",
        'quotes.json:2:3: This is not valid JSON. Keys and text go in straight double quotes.',
      ],
      'slash.json': [
        '["Sample\\Person"]',
        'slash.json:1:2: This is not valid JSON. A backslash in text is written twice',
      ],
      'twice.json': ['{ "slots": [], "slots": [] }', 'twice.json:1:16: The key "slots" is given twice.'],
      'long.json': ['{ "x-a": 12345678901234567890 }', 'long.json:1:10: This whole number has more digits'],
      'twice.yml': ['slots: []\nslots: []', 'twice.yml:2:1: The key "slots" is given twice.'],
      'long.yml': ['x-a: 12345678901234567890', 'long.yml:1:6: This whole number has more digits'],
      'at.yml': ['x-a: @id: logger', 'at.yml:1:6: In YAML, text that starts with @ goes in quotes'],
      'tag.yml': ['x-a: !env HOME', 'tag.yml:1:6: Unresolved tag: !env.'],
      'two.yml': ['slots: []\n---\nslots: []', 'two.yml:2:1: A second YAML document starts here.'],
      'alias.yml': [
        'x-a: &base 1\nx-b: *bsae',
        'alias.yml:2:6: No anchor &bsae comes before this alias. Did you mean "base"?',
      ],
      'merge.yml': ['x-a: { <<: 1 }', 'merge.yml:1:8: "<<" takes a map'],
      'braces.yml': ['x-a: {{ name }}', 'braces.yml:1:7: A key must be text'],
      'syntax.js': ['module.exports = {\n  a: ,\n};', 'syntax.js:2:6: Running the config failed: Unexpected token'],
      'throws.js': ['\n  missing();', 'throws.js:2:3: Running the config failed: missing is not defined'],
      'nothing.js': ['const config = { components: [] };', 'nothing.js: The config exports nothing.'],
      'fence.yml': ['```yaml\nslots: []\n```', 'fence.yml:1:1: The file starts with a Markdown code fence.'],
      'colon.yml': ['x-a:\n  port:\u00a080', 'colon.yml:2:3: There is a no-break space here'],
      'indent.yml': ['x-a:\n\u00a0\u00a0port: 80', 'indent.yml:2:1: There is a no-break space here'],
      'second.yml': ['x-a: 1\nx-b:\u00a02', 'second.yml:2:1: There is a no-break space here'],
      'space.json': ['{\u00a0}', 'space.json:1:2: There is a no-break space here'],
      'promise.js': [
        'module.exports = { cache: Promise.resolve() };',
        'promise.js:1:27: "cache" must be a map, not an instance of Promise.',
      ],
      'function.js': ['module.exports = () => ({});', 'function.js:1:18: The config must be a map, not a function.'],
    };
    const p = project({
      ...Object.fromEntries(Object.entries(cases).map(([file, [text]]) => [file, text])),
      'folder.json/a': '',
    });
    for (const [file, [, start]] of Object.entries(cases))
      expect(problemsOf(p, file).map((line) => line.slice(0, start.length))).to.deep.equal([start]);
    expect(problemsOf(p, 'twice.yaml')).to.deep.equal(['twice.yaml: There is no such file. Did you mean "twice.yml"?']);
    expect(problemsOf(p, 'folder.json')).to.deep.equal(['folder.json: This is a folder. Name a config file.']);
  });

  describe('in YAML', () => {
    it('has anchors and merge keys, in which own keys and earlier maps win', () => {
      const text =
        'x-a: &a { p: 1, q: 1 }\nx-b: &b { q: 2, r: 2, s: 2 }\ncomponents:\n  - id: v\n    value: [*a, { s: 3, <<: [*a, *b], p: 3, "<<": 4 }, &a new, *a]';
      expect(yamlValue(text)).to.deep.equal([{ p: 1, q: 1 }, { p: 3, q: 1, r: 2, s: 3, '<<': 4 }, 'new', 'new']);
    });

    it('may use one anchor for every component', () => {
      const text = `x-all: &all { tags: [t], value: 1 }\ncomponents:\n  - { id: v, value: '@tagged: t' }\n${Array.from({ length: 300 }, (_, i) => `  - { <<: *all, id: s${i} }\n`).join('')}`;
      expect(yamlValue(text)).to.have.length(300);
    });

    it('keeps words, dates and keys as they are written', () => {
      const text =
        '---\nslots:\nimports:\ncomponents:\n  - id: v\n    value: { 1.10: no, 007: 2024-01-02, fee: 5\u00a0kr, empty: }\n...\n---\n';
      expect(yamlValue(text)).to.deep.equal({ '1.10': 'no', '007': '2024-01-02', fee: '5\u00a0kr', empty: null });
    });
  });

  describe('past a limit', () => {
    const nested = (levels) =>
      `{ "components": [{ "id": "v", "value": ${'['.repeat(levels - 3)}${']'.repeat(levels - 3)} }] }`;

    it('of 20 MB is refused unread', () => {
      const p = project({ 'c.json': '' });
      fs.truncateSync(p.path('c.json'), 20 * 2 ** 20 + 1);
      expect(messagesOf(p)[0]).to.contain('limit of 20 MB');
    });

    it('of 100 levels is refused in every format', () => {
      for (const [file, prefix] of [
        ['c.json', ''],
        ['c.yml', ''],
        ['c.js', 'module.exports = '],
      ]) {
        expect(build(project({ [file]: prefix + nested(100) }), file)['v']).to.be.an('array');
        expect(messagesOf(project({ [file]: prefix + nested(101) }), file)[0]).to.contain('limit of 100 levels');
      }
      const p = project({
        'a.json': '['.repeat(5e6),
        'b.yml': '['.repeat(5e6),
        'c.yml': '- '.repeat(2e6),
        'd.json': { components: [{ id: 'v', value: `@json: ${nested(50_000)}` }] },
      });
      for (const file of ['a.json', 'b.yml', 'c.yml', 'd.json'])
        expect(messagesOf(p, file)[0]).to.contain('limit of 100 levels');
    });

    it('of what aliases and shared objects expand to is refused', () => {
      const laughs = (first) =>
        `x-0: &a0 ${first}\n${Array.from({ length: 30 }, (_, i) => `x-${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]\n`).join('')}`;
      const p = project({
        'many.yml': laughs('x'),
        'long.yml': laughs('x'.repeat(100_000)),
        'loop.yml': 'x-a: &a [*a]',
        'many.js': "let a = [1]; for (let i = 0; i < 40; i++) a = [a, a]; module.exports = { 'x-a': a };",
        'loop.js': "const a = []; a.push(a); module.exports = { 'x-a': a };",
      });
      for (const file of ['many.yml', 'long.yml', 'many.js'])
        expect(messagesOf(p, file)[0]).to.contain('expand past the limit');
      for (const file of ['loop.yml', 'loop.js']) expect(messagesOf(p, file)[0]).to.contain('would never end');
    });
  });
});
