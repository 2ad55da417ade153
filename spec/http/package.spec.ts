import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { Folder, outputOf, root, useProjects } from '../support/project.js';

const tsc = (...args: string[]) => [
  require.resolve('typescript/lib/tsc.js'),
  '--strict',
  '--noEmit',
  '--module',
  'node20',
  '--target',
  'es2022',
  ...args,
];

describe('the built slotbox/http', () => {
  const project = useProjects();

  it("bundles for a browser, and runs with only the web's globals", async () => {
    const contents = `
      import { Container } from 'slotbox';
      import { createRouter, loadRoutes } from 'slotbox/http';
      const router = createRouter(new Container(), [{ mount: '', handler: class { helloAction(name) { return 'Hello ' + name; } } }]);
      globalThis.answers = Promise.all([router.fetch(new Request('http://localhost/hello/web')).then((r) => r.text()), loadRoutes('routes').catch(String)]);`;
    const { outputFiles } = buildSync({
      stdin: { contents, resolveDir: project().dir },
      bundle: true,
      platform: 'browser',
      write: false,
    });
    const globals: any = { Request, Response, Headers, URL, URLSearchParams };
    vm.runInNewContext(outputFiles[0].text, globals);
    const [greeting, refusal] = await globals.answers;
    expect(greeting).to.equal('Hello web');
    expect(refusal).to.include('needs a file system');
  });

  it("has types that compile with no framework installed, nor Node's types", () => {
    const folder = new Folder({
      'main.mts': `
        import { Container } from 'slotbox';
        import { createRouter } from 'slotbox/http';
        export const answer: Promise<Response> = createRouter(new Container(), []).fetch(new Request('http://localhost/'));`,
    });
    try {
      for (const part of ['package.json', 'dist/cjs'])
        fs.cpSync(path.join(root, part), folder.path('node_modules/slotbox', part), { recursive: true });
      outputOf(folder.node(...tsc('--lib', 'es2022,dom,esnext.disposable', '--skipDefaultLibCheck', 'main.mts')));
    } finally {
      folder.remove();
    }
  });

  it('types the request as RequestServices lists it', () => {
    const main = `
      import type { RequestScope } from 'slotbox/http';
      declare module 'slotbox/http' {
        interface RequestServices { request: { id: number } }
      }
      export const id = (scope: RequestScope): number => scope['request'].id;
      // @ts-expect-error
      export const url = (scope: RequestScope) => scope['request'].url;`;
    outputOf(project({ 'main.mts': main }).node(...tsc('--skipLibCheck', '--types', 'node', 'main.mts')));
  });

  it('types the scope in each framework, from ES modules and CommonJS', () => {
    const main = `
      import http from 'node:http';
      import express from 'express';
      import fastify from 'fastify';
      import { Hono } from 'hono';
      import { Container, readOnly } from 'slotbox';
      import { createRouter, expressScope, fastifyScope, honoScope } from 'slotbox/http';

      declare module 'slotbox/http' {
        interface RequestServices { user: { name: string } }
      }
      const c = readOnly(new Container<{ port: number }>());
      const router = createRouter(c, []);
      http.createServer(router.node);
      express().use(expressScope(c)).use('/a', router.node).get('/', (req, res) => {
        // @ts-expect-error
        req.scope.user.age;
        res.send(req.scope.user.name + req.scope['request'].url + req.scope.get('request').url);
      });
      fastify().register(fastifyScope(c)).all('/*', router.fastify).get('/', async (request) => {
        // @ts-expect-error
        request.scope.user.age;
        return request.scope.user.name + request.scope['request'].id;
      });
      new Hono().use(honoScope(c)).use(router.hono).get('/', (context) => {
        // @ts-expect-error
        context.var.scope.user.age;
        return context.text(context.get('scope').user.name + context.var.scope['request'].path);
      });`;
    outputOf(
      project({ 'main.mts': main, 'main.cts': main }).node(
        ...tsc('--skipLibCheck', '--types', 'node', 'main.mts', 'main.cts'),
      ),
    );
  });
});
