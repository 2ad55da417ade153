import { expect } from 'chai';
import sinon from 'sinon';
import { ModularContainerBuilder, ref, tagged } from 'slotbox';
import { Application } from 'slotbox/modules';
import { fork, isolate } from 'slotbox/testing';
import { thrown } from './support.js';

describe('a copy of a host with a loaded plugin', () => {
  let host, built, disposed;

  class Renderer {
    static inject = ['logger'];
    constructor(readonly logger) {
      built++;
    }
    dispose() {
      disposed++;
    }
  }

  const markdown = {
    id: 'markdown',
    install(c) {
      c['render'] = Renderer;
      c.slot('render').tag('renderer');
      c['syntax'] = { tables: true };
      c['private'] = () => ({ built: built++ });
      c['parser'] = ref('private');
      c['theme'] = async () => ({ built: built++ });
      c['name'] = 'mark';
      c.extend('name', (name) => `${name}down`);
    },
    exports: ['render', 'syntax', 'parser', 'theme', 'name'],
  };

  function core(c) {
    host = c;
    c['logger'] = () => 'real logger';
    c['page'] = c.factory(({ render, syntax, parser, theme }) => ({ render, syntax, parser, theme }));
  }

  beforeEach(async () => {
    built = disposed = 0;
    const app = new Application().add(core);
    await app.boot();
    await app.load(markdown);
  });

  it('gives isolate stand-ins for the exports that would be built, and the plain values themselves', async () => {
    const { service, mocks } = isolate(host, 'page', { mock: sinon.stub }) as any;

    expect(service.render).to.equal(mocks.render).and.be.instanceOf(Renderer);
    expect(service.parser).to.equal(mocks.parser);
    expect(service.theme).to.be.instanceOf(Promise);
    expect(await service.theme).to.equal(mocks.theme);
    expect(service.syntax).to.equal(host['syntax']);
    expect(built).to.equal(0);
  });

  it('names the plugin when a fork reads an export that it cannot build', () => {
    const t = fork(host, { logger: 'fake logger' });

    for (const key of ['render', 'parser', 'theme', 'name']) {
      expect(thrown(() => t[key], 'NOT_BUILDABLE').message).to.include(`"${key}", which plugin "markdown" exports`);
    }
    expect(t['syntax']).to.equal(host['syntax']);
    expect(built).to.equal(0);
  });

  it('lets a fork override an export, tags included', () => {
    expect(fork(host, { render: 'fake' }).get(tagged('renderer'))).to.eql(['fake']);
  });

  it("lets a fork keep an export, which stays the plugin's to dispose", async () => {
    const t = fork(host, { logger: 'fake logger' }, { keep: ['render'] });

    expect(t['render']).to.equal(host['render']).and.have.property('logger', 'real logger');
    await t.dispose();
    expect(disposed).to.equal(0);
  });

  it('refuses to isolate an export, with advice that works', () => {
    const { message } = thrown(() => isolate(host, 'render', { mock: sinon.stub }), 'NOT_BUILDABLE');
    expect(message).to.include('install the plugin with a builder');

    const builder = new ModularContainerBuilder([core, markdown]);
    const { service, mocks } = isolate(builder, 'render', { mock: sinon.stub }) as any;
    expect(service.logger).to.equal(mocks.logger);
  });
});
