/** Checks an operator on plain numbers that may be elements, where JavaScript's result is not always NumPy's. */
import type TS from "typescript";
import { FLOAT, FROM_ARRAY } from "../../numeric/entries/syntax.js";
import { call, make, number, sequence, text } from "./emit.js";
import { mayHave } from "./origins.js";
import { isInert, type Rewriting, Saved } from "./rewriting.js";
import {
  arrayOperator,
  type BinaryOperator,
  hasRoomForTemporaries,
  isTested,
  signOf,
  unwrapped,
  wrapped,
} from "./syntax.js";
import { ts } from "./typescript.js";

const K = ts.SyntaxKind;

export function isTilde(node: TS.Node): node is TS.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === K.TildeToken;
}

/** `x % 2 === 0`, `(x % n + n) % n` and `~~x` are JavaScript's own idioms, and mean what they should. */
function isIdiom(node: TS.Expression): boolean {
  const outer = wrapped(node);
  const { parent } = outer;
  if (isTilde(node)) {
    return isTilde(parent) || isTilde(unwrapped(node.operand));
  }
  if (signOf(node) !== "%") {
    return false;
  }
  const isZeroTest =
    ts.isBinaryExpression(parent) &&
    /^[=!]==?$/.test(signOf(parent)) &&
    [parent.left, parent.right].some((side) => ts.isNumericLiteral(side) && side.text === "0");
  const isWrapped = signOf(parent) === "+" && signOf(wrapped(parent).parent) === "%";
  return isZeroTest || isWrapped || isTested(outer);
}

/** The line that a warning about these names, or nothing for an idiom. */
export function siteOf({ title }: Rewriting, ...nodes: TS.Expression[]): TS.Expression {
  const [first] = nodes;
  const start = (ts.isBinaryExpression(first) ? first.operatorToken : first).getStart();
  const { line } = first.getSourceFile().getLineAndCharacterOfPosition(start);
  return text(nodes.some(isIdiom) ? "" : `${title}, line ${line + 1}`);
}

/** Whether plain numbers under this operator could be elements for which NumPy has another result. */
export function isDoubtful(
  { origins, proof }: Rewriting,
  node: TS.BinaryExpression,
  { sign, rule }: BinaryOperator,
): boolean {
  if (rule === "bool" || sign === "/" || isIdiom(node)) {
    return false;
  }
  const held = origins.of(node.left, node.right);
  if (!mayHave(held, FROM_ARRAY) || (sign !== "%" && held.bits & FLOAT)) {
    return false;
  }
  if (origins.isFromArray(held)) {
    return hasRoomForTemporaries(node);
  }
  // Even an idle check slows a small function down, so what it makes of its parameters is judged by its caller.
  const hasElement = held.sources.some(
    (source) => source.kind === "member" && ts.isElementAccessExpression(source.node),
  );
  const isWorthIt = sign.startsWith("*") ? hasElement : sign !== "+" && sign !== "-";
  return isWorthIt && !proof.isPrimitive(node) && hasRoomForTemporaries(node);
}

/** A quick test that holds wherever JavaScript's result is not NumPy's. */
function suspicion(sign: string, [a, b, result]: readonly TS.Expression[]): TS.Expression {
  const isWide = (value: TS.Expression): TS.Expression =>
    make.createStrictInequality(make.createBitwiseOr(value, number(0)), value);
  const isAbove = (value: TS.Expression, most: number): TS.Expression =>
    make.createGreaterThan(value, number(most));
  const isBelow = (value: TS.Expression, least: number): TS.Expression =>
    make.createLessThan(value, make.createPrefixMinus(number(-least)));
  const most = Number.MAX_SAFE_INTEGER;
  const tests: Record<string, TS.Expression[]> = {
    "%": [make.createLessThan(a, number(0)), make.createLessThan(b, number(0)), isAbove(a, most)],
    "<<": [make.createStrictInequality(make.createRightShift(result, b), a), isAbove(b, 31)],
    ">>": [isWide(a), isAbove(b, 31)],
  };
  const others = /[&|^]/.test(sign)
    ? [a, b].map(isWide)
    : [isAbove(result, most), isBelow(result, -most)];
  return (tests[sign] ?? others).reduce(make.createLogicalOr);
}

/** JavaScript's own operator on two numbers, with a warning where it parts from NumPy's. */
export function nativeOperation(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
  left: TS.Expression,
  right: TS.Expression,
): TS.Expression {
  const { origins, proof } = rewriting;
  const operator = arrayOperator(node) as BinaryOperator;
  if (!isDoubtful(rewriting, node, operator)) {
    // Without the brackets, TypeScript would regroup a * (b * c).
    return make.createParenthesizedExpression(
      make.createBinaryExpression(left, operator.token, right),
    );
  }
  const saved = new Saved(rewriting);
  const [a, b] = [saved.save(left, isInert(right)), saved.save(right, true)];
  const { sign, token } = operator;
  const result = saved.save(make.createBinaryExpression(a, token, b));
  const origin = origins.code(origins.of(node.left, node.right), proof);
  const warning = call("doubt", text(sign), a, b, result, origin, siteOf(rewriting, node));
  const check = make.createLogicalAnd(suspicion(sign, [a, b, result]), warning);
  return sequence(...saved.steps, check, result);
}
