import { expect } from 'chai';
import fc from 'fast-check';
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

  const FORM = 'application/x-www-form-urlencoded';

  it('reads a form in the charset that it names, or refuses it', async () => {
    expect(await echo(post(`${FORM}; charset=windows-1252`, 'n%E4me=%80+%E9'))).to.equal('200 {"näme":"€ é"}');
    expect(await echo(post(`${FORM}; charset=shift_jis`, 'a=%93%FA%96%7B'))).to.equal('200 {"a":"日本"}');
    expect(await echo(post(FORM, 'a=%E9&_charset_=latin1'))).to.equal('200 {"a":"é","_charset_":"latin1"}');
    expect(await echo(post(FORM, 'a=%E9'))).to.equal('400 The body is not valid utf-8.');
    for (const charset of ['runes', 'utf-16le'])
      expect(await echo(post(`${FORM}; charset=${charset}`, 'a=bc'))).to.match(/^415 The charset/);
  });

  it('reads a UTF-8 form as URLSearchParams does', async () => {
    const piece = fc.constantFrom('x', 'y', '=', '&', '+', '%', '%z', '%2B', '%26', '%c3%a9', '%EF%BB%BF', '\n');
    await fc.assert(
      fc.asyncProperty(fc.array(piece, { minLength: 1 }), async (pieces) => {
        const text = pieces.join('');
        const expected = new URLSearchParams(text);
        const fields: any = await new HttpRequest(new Request('http://localhost/', post(FORM, text))).body();
        expect(Object.keys(fields)).to.have.members([...new Set(expected.keys())]);
        for (const name in fields) expect([fields[name]].flat()).to.deep.equal(expected.getAll(name));
      }),
      { seed: 17 },
    );
  });

  it('reads each part of a multipart form in its charset, or refuses it', async () => {
    const part = (name: string, value: string, type = '') =>
      `--b\r\nContent-Disposition: form-data; name="${name}"\r\n${type && `Content-Type: ${type}\r\n`}\r\n${value}\r\n`;
    const send = (more: string, ...parts: string[]) =>
      echo(post(`multipart/form-data; boundary=b${more}`, Buffer.from(`${parts.join('')}--b--\r\n`, 'latin1')));
    const latin = 'text/plain; charset=ISO-8859-1';
    expect(await send('', part('a', '\xe9', latin), part('b', '\xc3\xa9'))).to.equal('200 {"a":"é","b":"é"}');
    expect(await send('', part('a', '\xc3\xa9', latin))).to.equal('200 {"a":"Ã©"}');
    expect(await send('; charset=latin1', part('a', '\xe9'))).to.equal('200 {"a":"é"}');
    expect(await send('', part('a', '\xe9'), part('_charset_', 'latin1'))).to.include('"a":"é"');
    expect(await send('', part('a', '\xe9'))).to.equal('400 The body is not valid utf-8.');
    expect(await send('', part('\xe9', 'x'))).to.match(/^415 The charset/);
  });

  it('gives an uploaded file as a File', async () => {
    const body = new FormData();
    body.append('cover', new Blob(['pixels']), 'cover.png');
    const { cover } = (await new HttpRequest(new Request('http://localhost/', { method: 'POST', body })).body()) as any;
    expect([cover.name, await cover.text()]).to.deep.equal(['cover.png', 'pixels']);
  });
});
