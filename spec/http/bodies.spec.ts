import { expect } from 'chai';
import { HttpRequest } from 'slotbox/http';
import { client, post, summary } from './support.js';

describe("a request's body", () => {
  class Echo {
    static inject = [HttpRequest];
    constructor(private request: HttpRequest) {}
    async initialize() {
      await this.request.body();
    }
    async indexAction() {
      return [await this.request.body()];
    }
  }
  const echo = (init: RequestInit, options = {}) => summary(client(Echo, options)('/x', init));

  it('is read by its type and charset, and can be read twice', async () => {
    expect(await echo(post('Application/JSON; charset="UTF-8"', '\ufeff"é"'))).to.equal('200 "é"');
    expect(await echo(post('application/merge-patch+json', '{"a":null}'))).to.equal('200 {"a":null}');
    expect(await echo(post('text/plain; charset=iso-8859-1', new Uint8Array([0xe9])))).to.equal('200 "é"');
    expect(await echo(post('application/json', ''))).to.equal('200 null');
  });

  it('gets 400 if it is malformed', async () => {
    expect(await echo(post('application/json', '{"a":'))).to.equal('400 The body is not valid JSON.');
    expect(await echo(post('application/json', new Uint8Array([0x22, 0xe9, 0x22])))).to.equal(
      '400 The body is not valid utf-8.',
    );
    expect(await echo(post('multipart/form-data; boundary=b', 'nonsense'))).to.equal(
      '400 The body is not a valid multipart form.',
    );
    expect(await echo(post('text/plain', new ReadableStream({ pull: (controller) => controller.error() })))).to.equal(
      '400 The body ended early.',
    );
  });

  it('gets 415 in a type, charset or encoding that is not supported', async () => {
    expect(await echo(post('image/png', 'x'))).to.match(/^415 The Content-Type must be/);
    expect(await echo(post('text/plain; charset=runes', 'x'))).to.match(/^415 The charset/);
    expect(await echo({ method: 'POST', body: 'x', headers: { 'content-encoding': 'gzip' } })).to.match(
      /^415 A compressed body/,
    );
  });

  it('gets 413 past bodyLimit, counted in bytes, and is read no further', async () => {
    expect(await echo(post('text/plain', 'éé'), { bodyLimit: 4 })).to.equal('200 "éé"');
    expect(await echo(post('text/plain', 'éé!'), { bodyLimit: 4 })).to.equal('413 The body is larger than 4 bytes.');
    const endless = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(65536)) });
    expect(await echo(post('text/plain', endless))).to.equal('413 The body is larger than 1048576 bytes.');
  });

  it('keeps any field name as plain data', async () => {
    const form = post('application/x-www-form-urlencoded', '__proto__=a&__proto__=b&constructor=c&d[e]=f');
    expect(await echo(form)).to.equal('200 {"__proto__":["a","b"],"constructor":"c","d[e]":"f"}');
  });

  it('gives an uploaded file as a File', async () => {
    const body = new FormData();
    body.append('cover', new Blob(['pixels']), 'cover.png');
    const { cover } = (await new HttpRequest(new Request('http://localhost/', { method: 'POST', body })).body()) as any;
    expect([cover.name, await cover.text()]).to.deep.equal(['cover.png', 'pixels']);
  });
});
