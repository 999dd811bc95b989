/** Python's tuples without brackets, of which JavaScript's comma operator keeps only the last item. */
import type TS from "typescript";
import { isIndexList, isLibraryFunction, isUnknown } from "./array-types.js";
import type { Hint } from "./diagnostics.js";
import type { IsVariable } from "./floor-division.js";
import {
  isAssignment,
  isCallee,
  isComma,
  isIncrement,
  scopeOf,
  unwrapped,
  walk,
  wrapped,
  writerOf,
} from "./syntax.js";
import { ts } from "./typescript.js";
import type { Checked } from "./workspace.js";

/** The methods by which a value of unknown type is taken for an array. */
const ARRAY_METHODS = /^(?:reshape|transpose|squeeze|sum|prod|m(?:in|ax|ean)|var|std|any|all)$/;

export function callsLibrary(checker: TS.TypeChecker, { expression }: TS.CallExpression): boolean {
  const type = checker.getTypeAtLocation(expression);
  return isUnknown(type) && ts.isPropertyAccessExpression(expression)
    ? ARRAY_METHODS.test(expression.name.text)
    : isLibraryFunction(type);
}

function itemsOf(node: TS.Expression): TS.Expression[] {
  return isComma(node) ? [...itemsOf(node.left), node.right] : [node];
}

function listOf(items: readonly TS.Node[]): string {
  return `[${items.map((item) => item.getText()).join(", ")}]`;
}

/** Whether a call is made for its result alone, as far as can be told. */
function isComputation(checker: TS.TypeChecker, call: TS.CallExpression): boolean {
  const hasResult = !(checker.getTypeAtLocation(call).flags & ts.TypeFlags.VoidLike);
  const isOurs = callsLibrary(checker, call) && hasResult && !/\bout\b/.test(call.getText());
  return isOurs || /^Math\.\w+$/.test(call.expression.getText());
}

/** Whether an expression does nothing but give a value. */
function isOnlyValue(checker: TS.TypeChecker, expression: TS.Expression): boolean {
  let acts = false;
  walk(expression, (node) => {
    acts ||= ts.isCallExpression(node)
      ? !isComputation(checker, node)
      : isAssignment(node) ||
        isIncrement(node) ||
        ts.isNewExpression(node) ||
        ts.isAwaitExpression(node) ||
        ts.isYieldExpression(node) ||
        ts.isDeleteExpression(node) ||
        ts.isVoidExpression(node) ||
        ts.isTaggedTemplateExpression(node);
    return !acts && !ts.isFunctionLike(node);
  });
  return !acts;
}

function isPlace(node: TS.Node): boolean {
  return (
    ts.isIdentifier(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node)
  );
}

function unpacking(
  node: TS.Node,
  targets: readonly TS.Node[],
  values: readonly TS.Node[],
  keyword = "",
): Hint {
  const value = values.length > 1 ? listOf(values) : values[0].getText();
  const last = targets.at(-1)?.getText();
  return {
    position: node.getStart(),
    end: node.end,
    message: `a comma does not unpack, so only ${last} is assigned: write ${keyword}${listOf(targets)} = ${value}${keyword ? "" : ", with a semicolon before it"}`,
  };
}

function commaHint(
  { checker }: Checked,
  node: TS.BinaryExpression,
  isVariable: IsVariable,
): Hint | undefined {
  const items = itemsOf(node);
  const at = items.findIndex((item) => !isPlace(item));
  const assignment = items[at];
  const isPlain =
    assignment &&
    isAssignment(assignment) &&
    assignment.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const rest = items.slice(at + 1);
  if (isPlain && at > 0) {
    const targets = items.slice(0, at);
    const mustFail =
      ts.isSourceFile(node.parent.parent) &&
      targets.some((target) => ts.isIdentifier(target) && !isVariable(target.text, target));
    return {
      ...unpacking(node, [...targets, assignment.left], [assignment.right, ...rest]),
      isWrong: mustFail,
    };
  }
  const writer = writerOf(node);
  if (writer !== undefined && isAssignment(writer)) {
    const message = `round brackets do not unpack: write ${listOf(items)} = ${writer.right.getText()}`;
    return { position: writer.getStart(), end: writer.end, message, isWrong: true };
  }
  const span = { position: node.getStart(), end: node.end };
  const { parent } = wrapped(node);
  if (isPlain) {
    // `x = 1, x` may be there to show its last item.
    const isLost = (item: TS.Expression): boolean =>
      isOnlyValue(checker, item) && !mentions(item, assignment.left);
    const message = `a comma does not make a tuple: write ${assignment.left.getText()} = ${listOf([assignment.right, ...rest])}`;
    return ts.isExpressionStatement(parent) && rest.every(isLost)
      ? { ...span, message }
      : undefined;
  }
  const isDropped = items.slice(0, -1).some((item) => isOnlyValue(checker, item));
  const message = `a comma keeps only its last item, and does not make a tuple: write ${ts.isReturnStatement(parent) ? "return " : ""}${listOf(items)}`;
  return isDropped ? { ...span, message } : undefined;
}

function mentions(node: TS.Node, variable: TS.Node): boolean {
  return node
    .getText()
    .split(/[^\p{ID_Continue}$]+/u)
    .includes(variable.getText());
}

/** `let w, V = np.linalg.eigh(A)`, which leaves `w` undefined. */
function declarationHint({ checker }: Checked, list: TS.VariableDeclarationList): Hint | undefined {
  const { declarations } = list;
  const last = declarations[declarations.length - 1];
  const blanks = declarations.slice(0, -1);
  if (blanks.length === 0) {
    return undefined;
  }
  const keyword = `${list.getFirstToken()?.getText()} `;
  if (ts.isForOfStatement(list.parent) || ts.isForInStatement(list.parent)) {
    const message = `a comma does not unpack: write for (${keyword}${listOf(declarations)} of …)`;
    return { position: list.getStart(), message, isWrong: true };
  }
  if (!last.initializer || blanks.some((one) => one.initializer || one.type)) {
    return undefined;
  }
  const isConstant = (list.flags & ts.NodeFlags.Constant) !== 0;
  const value = unwrapped(last.initializer);
  let isUnpacking =
    ts.isCallExpression(value) && checker.isArrayLikeType(checker.getTypeAtLocation(value));
  if (isUnpacking) {
    const names = blanks.map(({ name }) => name.getText());
    walk(scopeOf(list), (node) => {
      isUnpacking &&= !(ts.isIdentifier(node) && names.includes(node.text) && writerOf(node));
      return isUnpacking;
    });
  }
  return isConstant || isUnpacking
    ? {
        ...unpacking(
          list,
          declarations.map(({ name }) => name),
          [last.initializer],
          keyword,
        ),
        isWrong: isConstant,
      }
    : undefined;
}

/** A hint if `node` is commas that stand for a tuple. */
export function tupleHint(
  checked: Checked,
  node: TS.Node,
  isVariable: IsVariable,
): Hint | undefined {
  if (ts.isVariableDeclarationList(node)) {
    return declarationHint(checked, node);
  }
  if (!isComma(node) || isComma(node.parent) || isCallee(node) || isIndexList(node)) {
    return undefined;
  }
  return commaHint(checked, node, isVariable);
}
