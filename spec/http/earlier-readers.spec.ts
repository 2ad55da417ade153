import { once } from 'node:events';
import http from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import express from 'express';
import fastify from 'fastify';
import { Hono } from 'hono';
import { Container } from 'slotbox';
import { createRouter, HttpRequest } from 'slotbox/http';
import { gate, isHono5, post, summary, useServers } from './support.js';

const FORM = 'application/x-www-form-urlencoded';

describe('a body that an earlier handler has read', () => {
  const listen = useServers();
  class Echo {
    static inject = [HttpRequest];
    constructor(private request: HttpRequest) {}
    async indexActionPost() {
      const body = await this.request.body().catch((error) => {
        if (error.code !== 'BODY_ALREADY_READ') throw error;
        return error.code;
      });
      return Buffer.isBuffer(body) ? `bytes ${body}` : [body];
    }
  }
  const router = createRouter(new Container(), [{ mount: '', handler: Echo }], { bodyLimit: 200 });
  const behind = (...handlers: any[]) => listen(express().use(...handlers, router.node));

  it('is given as the raw parser of Express or Fastify left it', async () => {
    const url = await behind(express.raw({ type: '*/*' }));
    for (const type of ['image/png', 'application/json'])
      expect(await summary(fetch(url, post(type, '[1]')))).to.equal('200 bytes [1]');
    const headers = { 'content-type': 'text/plain', 'content-encoding': 'gzip' };
    expect(await summary(fetch(url, { method: 'POST', headers, body: gzipSync('abc') }))).to.equal('200 bytes abc');

    const app = fastify().all('/*', router.fastify);
    app.addContentTypeParser('image/png', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));
    const response = await app.inject({
      method: 'POST',
      url: '/',
      headers: { 'content-type': 'image/png' },
      body: 'a',
    });
    expect(response.body).to.equal('bytes a');
  });

  it("is under the parser's limit and not the router's, with or without a length", async () => {
    const url = await behind(express.json());
    const json = JSON.stringify(['x'.repeat(300)]);
    for (const body of [json, new Blob([json]).stream(), '{}'])
      expect(await summary(fetch(url, post('application/json', body)))).to.equal(`200 ${body === '{}' ? body : json}`);
  });

  it('is an error if nothing of it was kept', async () => {
    const url = await behind(express.json(), (req: any, _res: unknown, next: unknown) => req.resume().on('end', next));
    expect(await summary(fetch(url, post(FORM, 'a=1')))).to.equal('200 "BODY_ALREADY_READ"');
  });

  /** Sends `a=1&`, and `b=2` once `take` has had the first half. */
  async function sendInHalves(headers: http.OutgoingHttpHeaders, take: (req: any, next: () => void) => void) {
    const taken = gate();
    const url = await behind((req: unknown, _res: unknown, next: () => void) =>
      take(req, () => (taken.open(), next())),
    );
    const request = http.request(url, { method: 'POST', headers: { 'content-type': FORM, ...headers } });
    const answered = once(request, 'response');
    request.write('a=1&');
    await taken.opened;
    request.end('b=2');
    return (await (await answered)[0].toArray()).join('');
  }

  it('is an error, and not its tail, if the start is gone', async () => {
    for (const headers of [{ 'content-length': 7 }, {}])
      expect(await sendInHalves(headers, (req, next) => req.once('data', next))).to.equal('"BODY_ALREADY_READ"');
  });

  it('is whole if the start was put back', async () => {
    const peek = (req: any, next: () => void) =>
      req.once('data', (chunk: Buffer) => (req.pause().unshift(chunk), next()));
    expect(await sendInHalves({ 'content-length': 7 }, peek)).to.equal('{"a":"1","b":"2"}');
  });

  it('keeps its bytes if a handler has set an encoding', async () => {
    const url = await behind((req: any, _res: unknown, next: () => void) => (req.setEncoding('latin1'), next()));
    expect(await summary(fetch(url, post('text/plain', 'é')))).to.equal('200 "é"');
  });

  describe('in Hono', () => {
    const after = (method: string, init: RequestInit) => {
      const read = async (context: any, next: () => Promise<void>) => {
        await context.req[method]().catch(() => {});
        await next();
      };
      return summary(new Hono().use(read, router.hono).request('/', init));
    };

    it('is found by whichever method it was read', async () => {
      for (const method of ['json', 'text', 'arrayBuffer', 'blob']) {
        expect(await after(method, post('application/json', '["é"]'))).to.equal('200 ["é"]');
        expect(await after(method, post('application/json', '['))).to.equal('400 The body is not valid JSON.');
      }
      expect(await after('formData', post(FORM, 'a=%C3%A9'))).to.equal('200 {"a":"é"}');
    });

    it('is an error if Hono has spoilt it by reading it as UTF-8', async () => {
      const latin = post('text/plain; charset=latin1', Uint8Array.of(0xe9));
      expect(await after('arrayBuffer', latin)).to.equal('200 "é"');
      // Hono 5 keeps the bytes, so nothing is spoilt.
      if (isHono5) return void expect(await after('text', latin)).to.equal('200 "é"');
      expect(await after('text', latin)).to.equal('200 "BODY_ALREADY_READ"');
      expect(await after('formData', post(`${FORM}; charset=latin1`, 'a=%E9'))).to.match(/^415 The charset/);
      const body = new FormData();
      body.append('f', new Blob([Uint8Array.of(0xff)]));
      expect(await after('text', { method: 'POST', body })).to.equal('200 "BODY_ALREADY_READ"');
    });
  });
});
