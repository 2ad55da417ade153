import { expect } from 'chai';
import fc from 'fast-check';
import { parseFragment, serialize } from 'parse5';
// Prettier would reformat the templates of a tag named `html`.
import { html as h, unsafeHtml } from 'slotbox/http';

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
    expect(`${h`<a title="${`"'&`}">${{ toString: () => '<x>' }}</a>`}`).to.equal(
      '<a title="&quot;&#39;&amp;">&lt;x&gt;</a>',
    );
    expect(`${h`<ul>${['<', '&'].map((item) => h`<li>${[item]}`)}</ul>`}`).to.equal('<ul><li>&lt;<li>&amp;</ul>');
  });

  it('leaves out null, undefined and false, but not zero', () => {
    expect(`${h`${null}${undefined}${false}${0}`}`).to.equal('0');
  });

  it('trusts only itself and unsafeHtml', () => {
    expect(`${h`${unsafeHtml('<hr>')}${JSON.parse(JSON.stringify(h`<hr>`))}`}`).to.equal('<hr>&lt;hr&gt;');
    expect(() => h('<b>' as any)).to.throw('template tag');
    expect(() => h(['<b>'] as any)).to.throw('template tag');
    expect(() => h`${Promise.resolve()}`).to.throw('Await it first');
  });

  it('keeps a backslash that is no escape', () => {
    expect(`${h`C:\users`}`).to.equal('C:\\users');
  });

  it('keeps a value within a quoted attribute, also one in nested html', () => {
    forAnyText((text) => {
      expect(attributesOf(h`<a id="${text}" title='${text}'>`)).to.deep.equal({ id: text, title: text });
      expect(attributesOf(h`<a title="${h`<b id="${text}">`}">`)).to.deep.equal({ title: `<b id="${text}">` });
    });
  });

  it('keeps a value as text in the page of a srcdoc', () => {
    forAnyText((text) => {
      const frames = [
        h`<iframe srcdoc="${text}"></iframe>`,
        h`<${'iframe'} title="a > b" id=a SrcDoc = '${[text]}'></iframe>`,
        h`<!-- <a b=" --><script>a<b; c="</script>it's <iframe srcdoc="${text}"></iframe>`,
        h`<iframe ${h`id="a" srcdoc="${text}"`}></iframe>`,
      ];
      for (const frame of frames)
        expect(parse(attributesOf(frame).srcdoc).map((node) => node.value)).to.deep.equal([text]);
    });
  });

  it('takes nested html for the markup of a srcdoc', () => {
    forAnyText((text) => {
      const page = h`<p title="${text}">${text}</p>`;
      const { srcdoc } = attributesOf(h`<iframe srcdoc="${page}"></iframe>`);
      expect(serialize(parseFragment(srcdoc))).to.equal(serialize(parseFragment(String(page))));
    });
  });

  it('does not take quotes in text or in a script for an attribute', () => {
    const link = h`<a href="/">`;
    expect(`${h`a="${link}" <p>srcdoc="${link}"</p>`}`).to.equal('a="<a href="/">" <p>srcdoc="<a href="/">"</p>');
    expect(`${h`<script>a<b; c="${unsafeHtml("'")}"</script>`}`).to.equal(`<script>a<b; c="'"</script>`);
  });
});
