import path from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { root } from '../support/project.js';

/** Each place in `file` that names a field of a slot or a scope, by a dot or by destructuring. */
function fieldUses(file: ts.SourceFile, checker: ts.TypeChecker): string[] {
  const uses: string[] = [];
  const symbolOf = (node: ts.Node) => {
    if (ts.isPropertyAccessExpression(node)) return checker.getSymbolAtLocation(node.name);
    if (!ts.isBindingElement(node) || !ts.isObjectBindingPattern(node.parent)) return undefined;
    return checker.getTypeAtLocation(node.parent).getProperty((node.propertyName ?? node.name).getText());
  };
  const isField = (declaration: ts.Declaration) =>
    !ts.isMethodDeclaration(declaration) &&
    /core\/registry\/(slot|scope)\.ts$/.test(declaration.getSourceFile().fileName) &&
    ts.findAncestor(declaration, ts.isClassDeclaration) !== undefined;
  const visit = (node: ts.Node) => {
    if (symbolOf(node)?.declarations?.some(isField))
      uses.push(`${path.relative(root, file.fileName)}: ${node.getText()}`);
    node.forEachChild(visit);
  };
  visit(file);
  return uses;
}

describe('the fields of slots and scopes', () => {
  it('are touched by the core alone', function () {
    this.timeout(300_000);
    const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
    const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
    const program = ts.createProgram(fileNames, options);
    const uses = fileNames.flatMap((name) => fieldUses(program.getSourceFile(name)!, program.getTypeChecker()));

    expect(uses.filter((use) => use.startsWith('lib/core/'))).to.include('lib/core/resolve/supply.ts: slot.isReady');
    expect(uses.filter((use) => !use.startsWith('lib/core/'))).to.eql([]);
  });
});
