import type ts from 'typescript';
import { didYouMean, quote, type Lifetime } from '../core/internal.js';
import type { Project } from './project.js';

export interface ClassTags {
  readonly lifetime: Lifetime;
  readonly isPrimary: boolean;
  readonly isIgnored: boolean;
}

const LIFETIMES = new Map<string, Lifetime>([['singleton', 'shared'], ['shared', 'shared'], ['prototype', 'fresh'], ['fresh', 'fresh'], ['scoped', 'scoped']]);

function findTag({ ts, problems }: Project, node: ts.Node, name: string): ts.JSDocTag | undefined {
  // `getJSDocTags` looks only at the last of several comments, but a tag may have a comment of its own above the class's.
  const comments = (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? [];
  const tag = [...comments.flatMap((comment) => comment.tags ?? []), ...ts.getJSDocTags(node)].find(({ tagName }) => tagName.text === name);
  const file = node.getSourceFile();
  const stray = tag ? undefined : [...file.text.slice(node.pos, node.getStart(file)).matchAll(/\/[/*]+\s*@(\w+)/g)].find((match) => match[1] === name);
  if (stray) {
    const advice = `Write it in a /** doc comment */${ts.isClassLike(node) ? ' that starts a line' : ''}.`;
    problems.addAt('INVALID_TAG', `The compiler does not see this @${name} as a tag. ${advice}`, file, node.pos + stray.index);
  }
  return tag;
}

/** The first word after the tag, or the text between its quotes. */
function valueOf({ ts }: Project, tag: ts.JSDocTag): string {
  const [, , quoted, word] = /^(?:(["'])(.*?)\1|(\S*))/.exec(ts.getTextOfJSDocComment(tag.comment)?.trim() ?? '')!;
  return quoted ?? word;
}

export function classTags(project: Project, node: ts.ClassLikeDeclaration): ClassTags {
  const isIgnored = findTag(project, node, 'ignore') !== undefined;
  for (const holder of isIgnored ? [] : [node, ...node.members.filter(project.ts.isConstructorDeclaration)]) {
    const named = findTag(project, holder, 'named');
    if (named) project.problems.add('INVALID_TAG', '@named belongs right before a parameter: constructor(/** @named db.url */ url: string).', named);
  }
  return { lifetime: isIgnored ? 'shared' : lifetimeOf(project, node), isPrimary: findTag(project, node, 'primary') !== undefined, isIgnored };
}

function lifetimeOf(project: Project, node: ts.Node): Lifetime {
  const tag = findTag(project, node, 'scope');
  if (!tag) return 'shared';
  const word = valueOf(project, tag);
  if (!LIFETIMES.has(word)) {
    project.problems.add('INVALID_TAG', `${quote(word)} is not a scope. ${didYouMean(word, LIFETIMES.keys()) || 'Use singleton, prototype or scoped.'}`, tag);
  }
  return LIFETIMES.get(word) ?? 'shared';
}

/** The id in a parameter's `@named` tag. */
export function namedId(project: Project, parameter: ts.Node): string | undefined {
  const tag = findTag(project, parameter, 'named');
  if (!tag) return undefined;
  const id = valueOf(project, tag);
  if (id === '') project.problems.add('INVALID_TAG', '@named needs an id, such as @named db.url. Quote one that starts with "@".', tag);
  if (id.includes('\uFFFD')) project.problems.add('INVALID_TAG', `The id ${quote(id)} is not UTF-8. Save the file as UTF-8.`, tag);
  return id;
}
