import { expect } from 'chai';
import { readOnly } from 'slotbox';
import { describe as describeSlots, graph, validate } from 'slotbox/inspect';
import { counted, hostOf } from './support.js';

async function withPlugins() {
  const { app, c } = await hostOf({ logger: 1, secret: 2 });
  const build = counted();
  class Renderer {
    static inject = ['parser', 'logger'];
  }
  const install = (c) =>
    c
      .set('parser', c.share(build, ['secret']))
      .set('render', Renderer)
      .slot('render')
      .tag('t');
  await app.load({ id: 'md', install, exports: ['render'] });
  const services = (c) => ({ toc: c.factory(build, ['render', 'parser']), parser: 1 });
  await app.load({ id: 'toc', requires: ['md'], services, exports: ['toc'] }, { uses: [] });
  return { app, c, build };
}

describe('looking at a container with loaded plugins', () => {
  it('describes each export as its plugin defines it, and builds nothing', async () => {
    const { c, build } = await withPlugins();
    const [logger, , render, toc] = describeSlots(c);

    expect(logger).to.not.have.property('isExport');
    expect(render).to.deep.include({
      isExport: true,
      module: 'md',
      className: 'Renderer',
      tags: ['t'],
      isBuilt: false,
    });
    expect([render.lifetime, toc.lifetime, render.dependencies.length]).to.deep.equal(['shared', 'fresh', 2]);
    expect([validate(c).problems, build.calls]).to.deep.equal([[], 0]);
    expect(c.render && describeSlots(c)[2].isBuilt).to.equal(true);
  });

  it('draws the exports, and the private services that they need', async () => {
    const { c } = await withPlugins();
    const { version, nodes, edges } = JSON.parse(graph(c, { format: 'json' }));
    const names = Object.fromEntries(nodes.map(({ id, module, name }) => [id, `${module}:${name}`]));

    expect([version, nodes.map(({ plugin }) => plugin ?? 'host').join()]).to.deep.equal([
      1,
      'host,host,exported,exported,private,private',
    ]);
    expect(edges.map(({ from, to }) => `${names[from]} ${names[to]}`)).to.have.members([
      'md:render md:parser',
      'md:render core:logger',
      'md:parser core:secret',
      'toc:toc md:render',
      'toc:toc toc:parser',
    ]);
    expect(graph(c)).to.contain('["plugin md"]').and.contain('["module core"]').and.contain('shared, exported');
    expect(graph(c, { format: 'dot' })).to.contain('label=<plugin toc>');
  });

  it('shows a limited view nothing of what is behind an export', async () => {
    const view = readOnly((await withPlugins()).c, ['render']);

    expect(describeSlots(view)[0]).to.deep.include({ isExport: true, kind: 'alias', module: 'md', dependencies: [] });
    expect(graph(view))
      .to.contain('plugin md')
      .and.not.match(/parser|secret|logger/);
  });

  it('shows nothing of a plugin that has been unloaded', async () => {
    const { app, c } = await withPlugins();
    await app.unload('md');

    expect(graph(c)).to.equal(graph((await hostOf({ logger: 1, secret: 2 })).c));
  });
});
