/** Reads the tags in the doc comments of classes and parameters, and reports near misses. */
import type ts from 'typescript';
import { didYouMean, quote, type Lifetime } from '../core/internal.js';
import type { Project } from './project.js';
import type { Term } from './terms.js';

export interface ClassTags {
  readonly lifetime: Lifetime;
  readonly isPrimary: boolean;
  readonly isIgnored: boolean;
}

const LIFETIMES = new Map<string, Lifetime>([
  ['singleton', 'shared'],
  ['shared', 'shared'],
  ['prototype', 'fresh'],
  ['fresh', 'fresh'],
  ['scoped', 'scoped'],
]);

const CLASS_TAGS = ['scope', 'primary', 'ignore'];

/** Words that are no tag, and the tag that they must mean. `@singleton` asks for what a class gets anyway. */
const MEANT = new Map([
  ['scoped', '@scope scoped'],
  ['prototype', '@scope prototype'],
  ['fresh', '@scope prototype'],
  ['transient', '@scope prototype'],
  ['lifetime', '@scope'],
]);

function tagsOf({ ts }: Project, node: ts.Node): ts.JSDocTag[] {
  // `getJSDocTags` looks only at the last of several comments, but a tag may have one of its own above the class's.
  const comments = (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? [];
  return [...comments.flatMap((comment) => comment.tags ?? []), ...ts.getJSDocTags(node)];
}

/** Each `@word` that starts a comment before the node or its modifiers, whether or not the compiler sees a tag. */
function wordsBefore(node: ts.Node): { name: string; start: number; at: number }[] {
  const file = node.getSourceFile();
  const starts = [node.pos, ...((node as ts.ClassDeclaration).modifiers ?? []).map(({ end }) => end)];
  return starts.flatMap((from) => {
    const [comments] = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(file.text.slice(from, node.end))!;
    return [...comments.matchAll(/\/[/*]+\s*@(\w+)/g)].map(({ 0: text, 1: name, index }) => ({
      name,
      start: from + index,
      at: from + index + text.indexOf('@'),
    }));
  });
}

export function hasTag(project: Project, node: ts.Node, name: string): boolean {
  return tagsOf(project, node).some(({ tagName }) => tagName.text === name);
}

/** A tag to suggest, whose id no other class is likely to have. */
export function namedTagFor(owner: Term, word: string): string {
  const id = `${owner.name!.replace(/^./, (first) => first.toLowerCase())}.${word}`;
  return `/** @named ${/\s/.test(id) ? quote(id) : id} */`;
}

function findTag(project: Project, node: ts.Node, name: string): ts.JSDocTag | undefined {
  const tag = tagsOf(project, node).find(({ tagName }) => tagName.text === name);
  const stray = tag ? undefined : wordsBefore(node).find((word) => word.name === name);
  if (stray) {
    const ownLine = project.ts.isClassLike(node) ? ' that starts a line' : '';
    const place = stray.start > node.getStart() ? ', before any decorator or modifier' : ownLine;
    const advice = `Write it in a /** doc comment */${place}.`;
    project.problems.addAt(
      'INVALID_TAG',
      `The compiler does not see this @${name} as a tag. ${advice}`,
      node.getSourceFile(),
      stray.start,
    );
  }
  return tag;
}

/** Reports what is almost one of the `known` tags, which would otherwise give a wrong lifetime without a word. */
function checkSpelling(project: Project, node: ts.Node, known: string[]): void {
  const file = node.getSourceFile();
  const tags = tagsOf(project, node)
    .filter((tag) => tag.getSourceFile() === file)
    .map(({ tagName }) => ({ name: tagName.text, at: tagName.pos - 1 }));
  for (const { name, at } of [...tags, ...wordsBefore(node)]) {
    // With brackets it is a decorator, in an example or commented out.
    if (known.includes(name) || file.text[at + name.length + 1] === '(') continue;
    const [word, ...rest] = name.toLowerCase().split(/[-_]/);
    const near = known.find((tag) => tag === word || didYouMean(word, [tag]));
    const meant = (known.includes('scope') && MEANT.get(word)) || (near && `@${near}`);
    if (!meant) continue;
    // `@scope-prototype` has its value in its name.
    const whole = meant === '@scope' && LIFETIMES.has(rest[0]) ? `@scope ${rest[0]}` : meant;
    project.problems.addAt('INVALID_TAG', `@${name} is not a tag of slotbox. Did you mean "${whole}"?`, file, at);
  }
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
    if (named)
      project.problems.add(
        'INVALID_TAG',
        '@named belongs right before a parameter: constructor(/** @named db.url */ url: string).',
        named,
      );
  }
  if (!isIgnored) checkSpelling(project, node, CLASS_TAGS);
  for (const constructor of isIgnored ? [] : node.members.filter(project.ts.isConstructorDeclaration)) {
    const misplaced = findTag(project, constructor, 'scope') ?? findTag(project, constructor, 'primary');
    if (misplaced)
      project.problems.add(
        'INVALID_TAG',
        `@${misplaced.tagName.text} belongs before the class, not its constructor.`,
        misplaced,
      );
  }
  return {
    lifetime: isIgnored ? 'shared' : lifetimeOf(project, node),
    isPrimary: findTag(project, node, 'primary') !== undefined,
    isIgnored,
  };
}

function lifetimeOf(project: Project, node: ts.Node): Lifetime {
  const tag = findTag(project, node, 'scope');
  if (!tag) return 'shared';
  const word = valueOf(project, tag);
  if (!LIFETIMES.has(word)) {
    project.problems.add(
      'INVALID_TAG',
      `${quote(word)} is not a scope. ${didYouMean(word, LIFETIMES.keys()) || 'Use singleton, prototype or scoped.'}`,
      tag,
    );
  }
  return LIFETIMES.get(word) ?? 'shared';
}

/** The id in a parameter's `@named` tag. */
export function namedId(project: Project, parameter: ts.Node): string | undefined {
  checkSpelling(project, parameter, ['named']);
  const tag = findTag(project, parameter, 'named');
  if (!tag) return undefined;
  const id = valueOf(project, tag);
  if (id === '')
    project.problems.add(
      'INVALID_TAG',
      '@named needs an id, such as @named db.url. Quote one that starts with "@".',
      tag,
    );
  if (id.includes('\uFFFD'))
    project.problems.add('INVALID_TAG', `The id ${quote(id)} is not UTF-8. Save the file as UTF-8.`, tag);
  return id;
}
