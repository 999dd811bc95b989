/**
 * As in Python, assigning to a new name outside any function declares it. Such a name is called bare.
 * The cell's trailer declares it, and the checker takes its type from the first assignment.
 */
import type TS from "typescript";
import { type Assigned, forEachAssigned } from "./assignments.js";
import { declarationsOf } from "./declarations.js";
import { boundNames, isAssignment, isComma, scopeOf, writerOf } from "./syntax.js";
import { ts } from "./typescript.js";

const MARK = " /*bare*/ ";

export interface FirstAssignment {
  readonly target: TS.Identifier;
  readonly assigned: Assigned;
}

/** The trailer's statement for a bare name. Without a type, the cell's own assignment gives it one. */
export function bareStatement(name: string, type?: string): string {
  return `declare let${MARK}${name}${type === undefined ? "" : `: ${type}`};`;
}

export function isBareStatement(statement: string | undefined): boolean {
  return statement?.startsWith(MARK, "declare let".length) === true;
}

export function isBare(node: TS.Node | undefined): node is TS.VariableDeclaration {
  return (
    node !== undefined &&
    ts.isVariableDeclaration(node) &&
    node.getSourceFile().text.startsWith(MARK, node.pos)
  );
}

/** Whether a block, a loop's head or a `catch` declares the name for the code within it. */
function declares(node: TS.Node, name: string): boolean {
  if (ts.isBlock(node) || ts.isModuleBlock(node) || ts.isCaseBlock(node)) {
    const parts = ts.isCaseBlock(node) ? node.clauses : [node];
    return parts.some(({ statements }) => declarationsOf(statements).has(name));
  }
  const head = ts.isForStatement(node) || ts.isForOfStatement(node) || ts.isForInStatement(node);
  const bindings = ts.isCatchClause(node)
    ? [node.variableDeclaration]
    : head && node.initializer && ts.isVariableDeclarationList(node.initializer)
      ? node.initializer.declarations
      : [];
  return bindings.some(
    (binding) => binding && boundNames(binding.name).some(({ text }) => text === name),
  );
}

/** `x += 1` needs an `x`, and `f(axis = 0)` is meant as a keyword argument. */
function canDeclare(target: TS.Identifier): boolean {
  const writer = writerOf(target);
  const isPlain =
    writer !== undefined &&
    (!isAssignment(writer) ||
      (writer.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
        !ts.isCallOrNewExpression(writer.parent)));
  return (
    isPlain &&
    ts.isSourceFile(scopeOf(target)) &&
    !ts.findAncestor(target, (outer) => declares(outer, target.text))
  );
}

const firstAssignments = new WeakMap<TS.SourceFile, Map<string, FirstAssignment>>();

/** For each top-level name that the file assigns, the first assignment that could declare it. */
export function firstAssignmentsIn(file: TS.SourceFile): ReadonlyMap<string, FirstAssignment> {
  const known = firstAssignments.get(file);
  if (known !== undefined) {
    return known;
  }
  const found = new Map<string, FirstAssignment>();
  forEachAssigned(file, (target, assigned) => {
    if (!found.has(target.text) && canDeclare(target)) {
      found.set(target.text, { target, assigned });
    }
  });
  firstAssignments.set(file, found);
  return found;
}

/** Whether a cell that runs to its end has surely made this assignment, and read none of `uses` before. */
export function replacesValue(target: TS.Identifier, uses: readonly TS.Identifier[]): boolean {
  const writer = writerOf(target) ?? target;
  const statement = ts.findAncestor(
    writer,
    (node) =>
      !isComma(node) &&
      !ts.isParenthesizedExpression(node) &&
      !(isAssignment(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken),
  );
  return (
    statement !== undefined &&
    ts.isExpressionStatement(statement) &&
    ts.isSourceFile(statement.parent) &&
    uses.every((use) => use === target || use.pos >= writer.end)
  );
}

/** The first assignment, if the declaration is one that takes its type from there. */
export function sourceOf(declaration: TS.Node | undefined): FirstAssignment | undefined {
  return isBare(declaration) && declaration.type === undefined
    ? firstAssignmentsIn(declaration.getSourceFile()).get(declaration.name.getText())
    : undefined;
}
