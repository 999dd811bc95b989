/** Code that is valid JavaScript, but does not mean what someone who knows Python would expect. */
import type TS from "typescript";
import { involvesArray, isUnknown } from "./array-types.js";
import { callsLibrary, tupleHint } from "./commas.js";
import type { Hint, Problem } from "./diagnostics.js";
import { floorDivisionAfter, type IsVariable } from "./floor-division.js";
import { isComma, keysOf, walk } from "./syntax.js";
import { ts } from "./typescript.js";
import type { Checked } from "./workspace.js";

function isTuple(node: TS.Node): node is TS.ParenthesizedExpression {
  return ts.isParenthesizedExpression(node) && isComma(node.expression);
}

function tupleProblem(node: TS.ParenthesizedExpression): Problem {
  const message = `${node.getText()} is JavaScript's comma operator, not a tuple: write [${node.expression.getText()}]`;
  return { position: node.getStart(), message };
}

/** Brackets after `?.` stay native, so they would take the last of several keys, and a list as text. */
function indexProblem(
  checker: TS.TypeChecker,
  node: TS.ElementAccessExpression,
): Problem | undefined {
  const keys = keysOf(node);
  const tuple = keys.find(isTuple);
  const isChain = ts.isOptionalChain(node);
  if (tuple === undefined && !isChain) {
    return undefined;
  }
  const target = checker.getTypeAtLocation(node.expression);
  const isRefused =
    keys.length > 1
      ? involvesArray(target) || isUnknown(target)
      : involvesArray(target) && checker.isArrayType(checker.getTypeAtLocation(keys[0]));
  if (!isRefused) {
    return undefined;
  }
  if (tuple !== undefined) {
    return tupleProblem(tuple);
  }
  const message = `several indices cannot follow ?. in brackets: write ?.get(${node.argumentExpression.getText()})`;
  return { position: node.getStart(), message };
}

/** A habit that stops the cell, since it would surely compute something other than what it seems to. */
export function habitProblem({ file, checker }: Checked): Problem | undefined {
  let problem: Problem | undefined;
  walk(file, (node) => {
    if (isTuple(node)) {
      const argument = ts.isPropertyAssignment(node.parent) ? node.parent.parent : node;
      const call = argument.parent;
      if (
        ts.isCallExpression(call) &&
        call.expression !== argument &&
        callsLibrary(checker, call)
      ) {
        problem ??= tupleProblem(node);
      }
    } else if (ts.isElementAccessExpression(node)) {
      problem ??= indexProblem(checker, node);
    }
  });
  return problem;
}

export function continuationAdvice(opener: string): string {
  return `a line that starts with ${opener} continues the line before: end that one with a semicolon, or write ;${opener}`;
}

/** The bracket or backtick that joins `node` to the expression before it. */
function openerOf(node: TS.Node): TS.Node | undefined {
  if (ts.isTaggedTemplateExpression(node)) {
    return node.template;
  }
  const isJoined = ts.isElementAccessExpression(node) || ts.isCallExpression(node);
  const canBreak =
    isJoined &&
    /^\s*(?:\/[/*]|[\r\n])/.test(
      node.getSourceFile().text.slice(node.expression.end, node.expression.end + 200),
    );
  return canBreak && !node.questionDotToken ? node.getChildAt(1) : undefined;
}

/** A line that starts with `[`, `(` or a backtick. One that is indented further is meant to continue. */
function continuationHint(
  file: TS.SourceFile,
  node: TS.Node,
  isVariable: IsVariable,
): Hint | undefined {
  const position = openerOf(node)?.getStart();
  if (position === undefined) {
    return undefined;
  }
  const placeOf = (at: number): TS.LineAndCharacter => file.getLineAndCharacterOfPosition(at);
  const before = node.getChildAt(0);
  const { line, character } = placeOf(position);
  const statement = ts.findAncestor(node, ts.isStatement) ?? node;
  if (line === placeOf(before.end).line) {
    return undefined;
  }
  const span = { position, start: statement.getStart(), end: statement.end };
  if (ts.isArrayLiteralExpression(before) && ts.isArrayLiteralExpression(node.parent)) {
    return { ...span, message: "this row indexes the row before: put a comma between them" };
  }
  const firstLine = file.text.slice(
    file.getLineStarts()[placeOf(statement.getStart()).line],
    statement.getStart() + 1,
  );
  const isWrong =
    ts.isElementAccessExpression(node) &&
    statement.parent === file &&
    keysOf(node).some((key) => ts.isIdentifier(key) && !isVariable(key.text, key));
  return character <= firstLine.search(/\S/)
    ? { ...span, isWrong, message: continuationAdvice(file.text[position]) }
    : undefined;
}

/** Warnings that hold whatever `%typecheck` says, in the order of the text. */
export function habitHints(checked: Checked, userEnd: number, isVariable: IsVariable): Hint[] {
  const hints: (Hint | undefined)[] = [];
  walk(checked.file, (node) => {
    if (node.pos >= userEnd) {
      return false;
    }
    hints.push(
      continuationHint(checked.file, node, isVariable),
      tupleHint(checked, node, isVariable),
      floorDivisionAfter(checked, node, isVariable),
    );
    return !ts.isTypeNode(node);
  });
  return hints.filter((hint) => hint !== undefined).sort((a, b) => a.position - b.position);
}
