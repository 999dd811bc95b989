/** Rewrites operators, conditions and calls with literals, wherever an array may be involved. */

import type TS from "typescript";
import { FLOAT, FROM_ARRAY } from "../../numeric/entries/syntax.js";
import { isLibraryFunction, isUnknown } from "./array-types.js";
import { calledName } from "./callees.js";
import { call, choose, helper, isNumber, make, number, sequence, text } from "./emit.js";
import { mayHave } from "./origins.js";
import { isDoubtful, nativeOperation, siteOf } from "./rewrite-doubts.js";
import { entriesOf } from "./rewrite-marks.js";
import { rewriteUpdate } from "./rewrite-statements.js";
import {
  guarded,
  isInert,
  letterFor,
  originsFor,
  type Rewriting,
  Saved,
  wantsGuard,
} from "./rewriting.js";
import { type BinaryOperator, spellingOf, unwrapped } from "./syntax.js";
import { ts } from "./typescript.js";

function tableCall(
  table: "binary" | "compound" | "unary",
  sign: string,
  values: TS.Expression[],
): TS.Expression {
  return make.createCallExpression(
    make.createElementAccessExpression(helper(table), text(sign)),
    undefined,
    values,
  );
}

/** The argument that tells a helper how its operands were written, if there is anything to tell. */
export function hintFor({ proof }: Rewriting, operands: readonly TS.Expression[]): TS.Expression[] {
  const letters = operands.map((operand) => letterFor(proof, operand));
  return letters.every((letter) => letter === "-") ? [] : [text(letters.join(""))];
}

/** What follows the operands in a call of an operator's helper: their spelling, the line, their origins. */
function detailsFor(
  rewriting: Rewriting,
  node: TS.Expression,
  operands: readonly TS.Expression[],
  hasOrigins: boolean,
): TS.Expression[] {
  const [spelling = text("")] = hintFor(rewriting, operands);
  return [
    spelling,
    siteOf(rewriting, node),
    ...(hasOrigins ? originsFor(rewriting, operands) : []),
  ];
}

/** Whether an operator needs more than JavaScript's own. */
export function needsRewriting(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
  operator: BinaryOperator,
): boolean {
  return !rewriting.proof.isPrimitive(node) || isDoubtful(rewriting, node, operator);
}

/** The operation of `node`. `target` is the left side of a compound assignment, already rewritten. */
export function operate(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
  operator: BinaryOperator,
  target?: TS.Expression,
): TS.Expression {
  const alone = (left?: TS.Expression): TS.Expression =>
    operateAlone(rewriting, node, operator, left);
  return (target && rewriteUpdate(rewriting, node, target, alone)) ?? alone(target);
}

function operateAlone(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
  operator: BinaryOperator,
  target?: TS.Expression,
): TS.Expression {
  const isPrimitive = rewriting.proof.isPrimitive(node);
  const left = target ?? rewriting.visit(node.left);
  const right = rewriting.visit(node.right);
  if (isPrimitive) {
    return nativeOperation(rewriting, node, left, right);
  }
  const operands = [node.left, node.right];
  const details = detailsFor(rewriting, node, operands, !/^(?:[<>]=?|\/)$/.test(operator.sign));
  const table = operator.assigns ? "compound" : "binary";
  if (!wantsGuard(rewriting, node, operands)) {
    return tableCall(table, operator.sign, [left, right, ...details]);
  }
  const saved = new Saved(rewriting);
  const values = [saved.save(left, isInert(node.right)), saved.save(right, true)];
  const native = nativeOperation(rewriting, node, values[0], values[1]);
  const general = tableCall(table, operator.sign, [...values, ...details]);
  return sequence(...saved.steps, guarded(rewriting.proof, operands, values, native, general));
}

/** Returns undefined where the operator can stay as it is. */
export function rewritePrefix(
  rewriting: Rewriting,
  node: TS.PrefixUnaryExpression,
): TS.Expression | undefined {
  const { origins, proof } = rewriting;
  const sign = ts.tokenToString(node.operator) ?? "";
  const isPrimitive = proof.isPrimitive(node);
  const isDoubted =
    sign === "~" &&
    (isPrimitive
      ? !proof.isNumber(node.operand) || origins.isFromArray(origins.of(node.operand))
      : mayHave(origins.of(node.operand), FROM_ARRAY));
  if (isPrimitive && !isDoubted) {
    return undefined;
  }
  const operand = rewriting.visit(node.operand);
  const details = detailsFor(rewriting, node, [node.operand], isDoubted);
  if (!wantsGuard(rewriting, node, [node.operand])) {
    return tableCall("unary", sign, [operand, ...details]);
  }
  const saved = new Saved(rewriting);
  const value = saved.save(operand, true);
  const [, , origin] = details;
  const isPlain =
    origin === undefined
      ? isNumber(value)
      : make.createLogicalAnd(
          isNumber(value),
          make.createLogicalNot(make.createBitwiseAnd(origin, number(FROM_ARRAY))),
        );
  const native = make.createPrefixUnaryExpression(node.operator, value);
  return sequence(
    ...saved.steps,
    choose(isPlain, native, tableCall("unary", sign, [value, ...details])),
  );
}

/** Whether an argument may be a float that meets an array or another number. A lone one cannot. */
function mayPassFloat({ origins }: Rewriting, node: TS.CallExpression): boolean {
  const values = node.arguments.flatMap((value) =>
    ts.isObjectLiteralExpression(value) ? entriesOf(value).map(([, inner]) => inner) : value,
  );
  const isLone = values.length === 1 && !LITERAL_METHODS.test(calledName(node));
  return !isLone && values.some((value) => mayHave(origins.of(value), FLOAT));
}

/** The methods of an array that take literals. On a value of unknown type, only these are told. */
const LITERAL_METHODS = /^(?:add|sub|mul|div|mod|pow|eq|ne|l[te]|g[te]|and|x?or|clip)$/;

/** Tells a library function how its numbers were written. Returns undefined for other calls. */
export function rewriteCall(
  rewriting: Rewriting,
  node: TS.CallExpression,
): TS.CallExpression | undefined {
  const spelling = node.arguments.map(spellingOf).join("");
  if (ts.isOptionalChain(node) || node.arguments.some(ts.isSpreadElement)) {
    return undefined;
  }
  const callee = unwrapped(node.expression);
  const type = rewriting.proof.typeOf(callee);
  const isMethod = ts.isPropertyAccessExpression(callee) && ts.isIdentifier(callee.name);
  const mayTakeLiterals = isUnknown(type)
    ? isMethod && LITERAL_METHODS.test(callee.name.text)
    : isLibraryFunction(type);
  if (
    !mayTakeLiterals ||
    (isMethod && callee.expression.kind === ts.SyntaxKind.SuperKeyword) ||
    (!isMethod && !ts.isIdentifier(callee)) ||
    !(/[if]/.test(spelling) || mayPassFloat(rewriting, node))
  ) {
    return undefined;
  }
  const told = isMethod
    ? call(
        "methodSpelling",
        rewriting.visit(callee.expression),
        text(callee.name.text),
        text(spelling),
      )
    : call("spelling", rewriting.visit(callee), text(spelling));
  return make.createCallExpression(
    told,
    undefined,
    node.arguments.map((value) => rewriting.visit(value)),
  );
}
