import { expect } from 'chai';
import fc from 'fast-check';
import { parseFragment, serialize } from 'parse5';
import { html, unsafeHtml } from 'slotbox/http';

const parse = (markup: unknown): any[] => parseFragment(String(markup)).childNodes;
const attributesOf = (markup: unknown) =>
  Object.fromEntries(
    parse(markup)
      .at(-1)
      .attrs.map(({ name, value }: any) => [name, value]),
  );

const hostile = fc
  .array(fc.constantFrom('<', '>', '"', "'", '&', '&lt;', ' ', '=', 'x', '<script>', '</iframe>', '-->'), {
    minLength: 1,
  })
  .map((pieces) => pieces.join(''));
const forAnyText = (check: (text: string) => void) => fc.assert(fc.property(hostile, check), { seed: 17 });

describe('html', () => {
  it('escapes every value, and nests without escaping twice', () => {
    expect(`${html`<a title="${`"'&`}">${{ toString: () => '<x>' }}</a>`}`).to.equal(
      '<a title="&quot;&#39;&amp;">&lt;x&gt;</a>',
    );
    expect(`${html`<ul>${['<', '&'].map((item) => html`<li>${[item]}`)}</ul>`}`).to.equal('<ul><li>&lt;<li>&amp;</ul>');
  });

  it('leaves out null, undefined and false, but not zero', () => {
    expect(`${html`${null}${undefined}${false}${0}`}`).to.equal('0');
  });

  it('trusts only itself and unsafeHtml', () => {
    expect(`${html`${unsafeHtml('<hr>')}${JSON.parse(JSON.stringify(html`<hr>`))}`}`).to.equal('<hr>&lt;hr&gt;');
    expect(() => html('<b>' as any)).to.throw('template tag');
    expect(() => html(['<b>'] as any)).to.throw('template tag');
    expect(() => html`${Promise.resolve()}`).to.throw('Await it first');
  });

  it('keeps a backslash that is no escape', () => {
    expect(`${html`C:\users`}`).to.equal('C:\\users');
  });

  it('keeps a value within a quoted attribute, also one in nested html', () => {
    forAnyText((text) => {
      expect(attributesOf(html`<a id="${text}" title='${text}'>`)).to.deep.equal({ id: text, title: text });
      expect(attributesOf(html`<a title="${html`<b id="${text}">`}">`)).to.deep.equal({ title: `<b id="${text}">` });
    });
  });

  it('keeps a value as text in the page of a srcdoc', () => {
    forAnyText((text) => {
      const frames = [
        html`<iframe srcdoc="${text}"></iframe>`,
        html`<${'iframe'} title="a > b" id=a SrcDoc = '${[text]}'></iframe>`,
        html`<!-- <a b=" --><script>a<b; c="</script>it's <iframe srcdoc="${text}"></iframe>`,
        html`<iframe ${html`id="a" srcdoc="${text}"`}></iframe>`,
      ];
      for (const frame of frames)
        expect(parse(attributesOf(frame).srcdoc).map((node) => node.value)).to.deep.equal([text]);
    });
  });

  it('takes nested html for the markup of a srcdoc', () => {
    forAnyText((text) => {
      const page = html`<p title="${text}">${text}</p>`;
      const { srcdoc } = attributesOf(html`<iframe srcdoc="${page}"></iframe>`);
      expect(serialize(parseFragment(srcdoc))).to.equal(serialize(parseFragment(String(page))));
    });
  });

  it('does not take quotes in text or in a script for an attribute', () => {
    const link = html`<a href="/">`;
    expect(`${html`a="${link}" <p>srcdoc="${link}"</p>`}`).to.equal('a="<a href="/">" <p>srcdoc="<a href="/">"</p>');
    expect(`${html`<script>a<b; c="${unsafeHtml("'")}"</script>`}`).to.equal(`<script>a<b; c="'"</script>`);
  });
});
