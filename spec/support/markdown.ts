import fs from 'node:fs';
import path from 'node:path';
import { marked, type Token } from 'marked';

export interface Block {
  language: string;
  /** The other words of the info string. */
  flags: string[];
  code: string;
  /** The line of the opening fence. */
  line: number;
}

function tokensOf<Type extends string>(markdown: string, ...types: Type[]) {
  const found: Token[] = [];
  marked.walkTokens(marked.lexer(markdown), (token) => {
    found.push(token);
  });
  return found.filter((token): token is Extract<Token, { type: Type }> => types.includes(token.type as Type));
}

export function blocksOf(markdown: string): Block[] {
  const fences = [...markdown.matchAll(/^[ >]*(?:`{3,}|~{3,})/gm)].map(
    ({ index }) => markdown.slice(0, index).split('\n').length,
  );
  let next = 1;
  return tokensOf(markdown, 'code').map(({ lang = '', text, raw }) => {
    const [language, ...flags] = lang.split(/\s+/);
    const line = fences.find((fence) => fence >= next) ?? next;
    next = line + raw.trimEnd().split('\n').length;
    return { language, flags, code: `${text}\n`, line };
  });
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(markdown: string): string[] {
  const slugs = tokensOf(markdown, 'heading').map(({ text }) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, i) => {
    const earlier = slugs.slice(0, i).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

/** The relative links and images of a page that lead to no file or no heading. */
export function brokenLinks(page: string): string[] {
  const links = tokensOf(fs.readFileSync(page, 'utf8'), 'link', 'image').map(({ href }) => href);
  return links
    .filter((href) => !/^[a-z]+:/.test(href))
    .filter((href) => {
      const [file, anchor] = decodeURI(href).split('#');
      const target = file ? path.resolve(path.dirname(page), file) : page;
      if (path.isAbsolute(file) || !fs.existsSync(target)) return true;
      return Boolean(anchor) && target.endsWith('.md') && !anchorsOf(fs.readFileSync(target, 'utf8')).includes(anchor);
    });
}
