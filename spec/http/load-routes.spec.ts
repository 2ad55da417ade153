import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { loadRoutes } from 'slotbox/http';
import { outputOf, useProjects } from '../support/project.js';

describe('loadRoutes', () => {
  const project = useProjects();
  const mount = (path: string) => `{ mount: '${path}', handler: class { indexAction() { return '${path}'; } } }`;

  it('reads CommonJS, ES modules and TypeScript in name order, and nothing else', async () => {
    const folder = project({
      'my röutes/30_c.ts': `export default ${mount('c')} as object;`,
      'my röutes/10_a.cjs': `module.exports = [${mount('a1')}, ${mount('a2')}];`,
      'my röutes/20_b.js': `module.exports = ${mount('b')};`,
      ...Object.fromEntries(
        ['.hidden.js', 'a.d.ts', 'a.spec.ts', 'a.js.map', 'README.md', 'folder.js/a.js'].map((name) => [
          `my röutes/${name}`,
          'throw 1',
        ]),
      ),
    }).path('my röutes');
    for (const where of [folder, pathToFileURL(folder), pathToFileURL(folder).href]) {
      expect((await loadRoutes(where)).map((route) => route.mount)).to.deep.equal(['a1', 'a2', 'b', 'c']);
    }
  });

  it('takes { routes }, as the default export or a named one', async () => {
    const app = project({
      'routes/a.cjs': `module.exports = { routes: [${mount('a1')}, ${mount('a2')}] };`,
      'routes/b.mjs': `export const routes = [${mount('b')}], other = 1;`,
      'routes/c.mjs': `export default { routes: [${mount('c')}] };`,
      'routes/d.ts': `export const routes: object[] = [${mount('d')}];`,
      'routes/e.mjs': `export const routes = [${mount('unused')}]; export default ${mount('e')};`,
      'wrong/a.cjs': 'exports.routes = 1;',
    });
    const mounts = await loadRoutes(app.path('routes'));
    expect(mounts.map((route) => route.mount)).to.deep.equal(['a1', 'a2', 'b', 'c', 'd', 'e']);
    expect(await loadRoutes(app.path('wrong')).catch(String)).to.include(`The "routes" of ${app.path('wrong/a.cjs')}`);
  });

  it('feeds a router from the built package, with top-level await in a route file', () => {
    const app = project({
      'routes/a.mjs': `export default ${mount('a')};`,
      'routes/b.mjs': `export default await Promise.resolve(${mount('b')});`,
      'main.mjs': `
        import { Container } from 'slotbox';
        import { createRouter, loadRoutes } from 'slotbox/http';
        const router = createRouter(new Container(), await loadRoutes('routes'));
        console.log(router.routes().length, await (await router.fetch(new Request('http://localhost/b'))).text());`,
    });
    expect(outputOf(app.node('main.mjs'))).to.equal('2 b\n');
  });

  it('names the folder or the file that is wrong', async () => {
    const app = project({
      'named/a.mjs': `export const route = ${mount('a')};`,
      'list/a.cjs': `module.exports = [${mount('a')}, { mount: 'b' }];`,
      'throws/a.cjs': 'throw new RangeError("its own");',
    });
    const failure = (folder: string) => loadRoutes(app.path(folder)).catch(String);
    expect(await failure('missing')).to.include(`Cannot read the folder of routes ${app.path('missing')} (ENOENT)`);
    expect(await failure('named')).to.include(`The default export of ${app.path('named/a.mjs')} must be an object`);
    expect(await failure('list')).to.include(`Mount 2 of ${app.path('list/a.cjs')} needs a controller class`);
    expect(await failure('throws')).to.equal('RangeError: its own');
    expect(await loadRoutes(undefined as any).catch(String)).to.include('takes the path of a folder');
  });
});
