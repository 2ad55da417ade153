import fs from 'node:fs';
import path from 'node:path';
import { instance } from '@viz-js/viz';
import { expect } from 'chai';
import { Container, ModularContainerBuilder, lazy, tagged } from 'slotbox';
import { graph, trace } from 'slotbox/inspect';
import { needing, thrown } from '../core/support.js';
import { HOSTILE_IDS, named, shop } from './support.js';

/** `UPDATE_GOLDEN=1` writes the files anew. Read the difference, and look at the picture, before you commit them. */
function expectGolden(name, text) {
  const file = path.join(__dirname, 'golden', name);
  if (process.env.UPDATE_GOLDEN) fs.writeFileSync(file, text);
  expect(text).to.equal(fs.readFileSync(file, 'utf8'));
}

function json(c, options = {}) {
  const { nodes, edges } = JSON.parse(graph(c, { format: 'json', ...options }));
  const name = (id) => nodes.find((node) => node.id === id).name;
  return {
    nodes,
    edges,
    names: nodes.map((node) => node.name),
    arrows: edges.map(({ from, to }) => `${name(from)} > ${name(to)}`),
  };
}

/** Each text as an id, a class's name, a tag and a module. */
function containerOf(texts) {
  return new ModularContainerBuilder(
    texts.map((text) => ({
      id: text,
      install: (c) =>
        c
          .set(text, named(`${text}!`, lazy(tagged(text))))
          .slot(text)
          .tag(text),
    })),
  ).build();
}

describe('graph', () => {
  for (const [format, extension] of [
    ['mermaid', 'mmd'],
    ['dot', 'dot'],
    ['json', 'json'],
  ] as const) {
    it(`marks lifetimes, locks, modules and missing services in ${format}`, () => {
      expectGolden(`shop.${extension}`, graph(shop(), { format, scopeKeys: ['request'] }));
    });
  }

  it('writes Mermaid by default, also for an empty container', () => {
    expect(graph(new Container())).to.equal('flowchart LR\n');
  });

  it('keeps apart two keys of one name, and draws one arrow for a dependency that is listed twice', () => {
    const [First, Second] = [named('Twin'), named('Twin')];
    const c = new Container(
      new Map<any, any>([
        [First, First],
        [Second, Second],
        ['Twin', needing(lazy(First), First, Second)],
      ]),
    );

    expect(json(c).edges).to.deep.equal([
      { from: 'n3', to: 'n1' },
      { from: 'n3', to: 'n2' },
    ]);
  });

  it('focuses on a service, all that it needs and all that needs it', () => {
    const Db = named('Db', 'url');
    const c = new Container({
      url: 'x',
      users: needing(Db, 'logger'),
      app: needing('users'),
      logger: 1,
      other: needing('url'),
    }).set(Db, Db);

    for (const focus of [Db, 'Db'])
      expect(json(c, { focus }).arrows).to.deep.equal(['users > Db', 'app > users', 'Db > url']);
    expect(thrown(() => graph(c, { focus: 'user' }), 'SERVICE_NOT_FOUND').message).to.contain('Did you mean "users"?');
  });

  it('takes the arrows of function factories from a trace', () => {
    const c = new Container(
      { url: 'x', db: (c) => c['url'] + c['theirs'], broken: (c) => c['gone'], unread: (c) => c['db'] },
      { fallback: new Map([['theirs', 1]]) },
    );
    c['user'] = c.scoped((c) => c['request']);
    const recording = trace(c);
    c.createScope({ request: 1 }).get('user');
    c.get('db');
    thrown(() => c['broken']);
    const { nodes, edges, arrows } = json(c, { trace: recording.stop() });

    expect(json(c).arrows).to.deep.equal([]);
    expect(arrows).to.deep.equal(['user > request', 'db > url', 'db > theirs', 'broken > gone']);
    expect(edges.every(({ isTraced }) => isTraced)).to.equal(true);
    expect(nodes.slice(5).map(({ name, kind }) => `${name} ${kind}`)).to.deep.equal([
      'request scope',
      'theirs fallback',
      'gone missing',
    ]);
    expect(nodes.filter(({ isOpaque }) => isOpaque).map(({ name }) => name)).to.deep.equal(['unread']);
  });

  it('refuses wrong options', () => {
    expect(thrown(() => graph(new Container(), { format: 'mermad' as any }), 'INVALID_ARGUMENT').message).to.contain(
      'Did you mean "mermaid"?',
    );
    for (const options of [{ format: 'constructor' }, { trace: true }, { trace: null }, { fokus: 'a' }, 'dot'])
      thrown(() => graph(new Container(), options as any), 'INVALID_ARGUMENT');
  });

  describe('of hostile ids', () => {
    /** The text of each module, box and arrow in the SVG. */
    async function drawnTexts(c) {
      const svg = (await instance()).renderString(graph(c, { format: 'dot' }), { format: 'svg' });
      const decode = (xml) =>
        xml.replace(/&(#?)(\w+);/g, (_, isCode, name) =>
          isCode ? String.fromCodePoint(name) : { lt: '<', gt: '>', amp: '&', quot: '"' }[name],
        );
      return svg
        .split(/<g id="(?:clust|node|edge)/)
        .slice(1)
        .map((group) => {
          const lines = new Map();
          for (const [, y, text] of group.matchAll(/<text [^>]*? y="(.*?)".*?>(.*)<\/text>/g))
            lines.set(y, (lines.get(y) ?? '') + decode(text));
          return [...lines.values()].join('\n');
        });
    }

    it('is drawn by Graphviz as the same text', async () => {
      const expected = HOSTILE_IDS.flatMap((id) => [`module ${id}`, `${id}\n${id}!\nshared`, `lazy, tag ${id}`]);

      expect((await drawnTexts(containerOf(HOSTILE_IDS))).sort()).to.deep.equal(expected.sort());
    });

    it('shows what is invisible, and cuts what is too long', async () => {
      const ids = ['', ' ', 'a\nb', 'nul\0', '\u202eevil', '\ud800', '\uffff', 'x'.repeat(20_000)];
      const c = new Container(Object.fromEntries(ids.map((id) => [id, 1])));
      const shown = [
        '""',
        '" "',
        '"a\\nb"',
        '"nul\\u0000"',
        '"\\u{202e}evil"',
        '"\\ud800"',
        '"\\u{ffff}"',
        `${'x'.repeat(79)}…`,
      ];

      expect(await drawnTexts(c)).to.deep.equal(shown.map((text) => `${text}\nvalue`));
      expect(json(c).names).to.deep.equal(ids);
    });

    it('is written for Mermaid with character codes', () => {
      expectGolden('hostile.mmd', graph(containerOf(HOSTILE_IDS)));
    });

    it('is unchanged in JSON', () => {
      expect(json(containerOf(HOSTILE_IDS)).nodes.map(({ name, module }) => [name, module])).to.deep.equal(
        HOSTILE_IDS.map((id) => [id, id]),
      );
    });
  });
});
