import ts from 'typescript';

const CLAIM =
  /^\/\/ ?(?:=>(?<value>.*)|throws (?<error>[A-Z]\w*)(?: \(?(?<code>[A-Z][A-Z_]+)\b\)?)?(?:: (?<message>.*))?)/;

/**
 * Turns an example's `// => value` and `// throws ErrorName` comments into calls on `__claims`, the global that
 * claims-runtime.js sets. Gives the new code and the lines that make a claim.
 */
export function instrument(code: string): { code: string; lines: number[] } {
  const source = ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true);
  const comments = new Map<number, RegExpExecArray>();
  const statements = new Map<number, ts.Statement>();

  (function visit(node: ts.Node) {
    const after = [
      ...(ts.getTrailingCommentRanges(code, node.end) ?? []),
      ...(ts.getLeadingCommentRanges(code, node.end) ?? []),
    ];
    for (const { pos, end } of after) {
      const claim = CLAIM.exec(code.slice(pos, end));
      if (!claim) continue;
      comments.set(pos, claim);
      if (ts.isStatement(node) && !statements.has(pos)) statements.set(pos, node);
    }
    node.getChildren().forEach(visit);
  })(source);

  const lines: number[] = [];
  const edits: [start: number, end: number, text: string][] = [];
  for (const [pos, claim] of comments) {
    const line = source.getLineAndCharacterOfPosition(pos).line + 1;
    const statement = statements.get(pos);
    const { value, ...failure } = claim.groups!;
    const expression = statement && ts.isExpressionStatement(statement) ? statement.expression : undefined;
    if (!statement || (value !== undefined && !expression))
      throw new Error(`Line ${line}: "${claim[0]}" must follow an expression statement.`);
    const [start, end] = [statement.getStart(), (expression ?? statement).end];
    const expected = `${line}, ${JSON.stringify(failure)}`;
    const caught = `} catch (error) { __claims.threw(${expected}, error); }`;
    const [before, after] =
      value !== undefined
        ? [`__claims.equal(${line}, (`, `), (${value}${value.includes('//') ? '\n' : ''}));`]
        : expression
          ? [`try { __claims.rejects(${expected}, (`, `)); ${caught}`]
          : ['try { ', caught];
    edits.push([start, start, before], [end, statement.end, after]);
    lines.push(line);
  }
  for (const [start, end, text] of edits.sort((a, b) => b[0] - a[0] || a[1] - b[1]))
    code = code.slice(0, start) + text + code.slice(end);
  return { code, lines };
}
