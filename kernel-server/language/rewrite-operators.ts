/** Rewrites operators, conditions and calls with literals, wherever an array may be involved. */
import type TS from "typescript";
import { isLibraryFunction, isUnknown } from "./array-types.js";
import { call, choose, helper, isNumber, make, sequence, text } from "./emit.js";
import { rewriteFormula } from "./rewrite-formulas.js";
import { guarded, isInert, letterFor, type Rewriting, Saved, wantsGuard } from "./rewriting.js";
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

/** The operation of `node`. `target` is the left side of a compound assignment, already rewritten. */
export function operate(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
  operator: BinaryOperator,
  target?: TS.Expression,
): TS.Expression {
  const formula = rewriteFormula(rewriting, node, target);
  if (formula !== undefined) {
    return formula;
  }
  const left = target ?? rewriting.visit(node.left);
  const operands = [node.left, node.right];
  const hint = hintFor(rewriting, operands);
  const table = operator.assigns ? "compound" : "binary";
  const right = rewriting.visit(node.right);
  if (!wantsGuard(rewriting, node, operands)) {
    return tableCall(table, operator.sign, [left, right, ...hint]);
  }
  const saved = new Saved(rewriting);
  const values = [saved.save(left, isInert(node.right)), saved.save(right, true)];
  const native = make.createBinaryExpression(values[0], operator.token, values[1]);
  const general = tableCall(table, operator.sign, [...values, ...hint]);
  return sequence(...saved.steps, guarded(rewriting.proof, operands, values, native, general));
}

export function rewritePrefix(rewriting: Rewriting, node: TS.PrefixUnaryExpression): TS.Expression {
  const sign = ts.tokenToString(node.operator) ?? "";
  const operand = rewriting.visit(node.operand);
  const hint = hintFor(rewriting, [node.operand]);
  if (!wantsGuard(rewriting, node, [node.operand])) {
    return tableCall("unary", sign, [operand, ...hint]);
  }
  const saved = new Saved(rewriting);
  const value = saved.save(operand, true);
  const native = make.createPrefixUnaryExpression(node.operator, value);
  return sequence(
    ...saved.steps,
    choose(isNumber(value), native, tableCall("unary", sign, [value, ...hint])),
  );
}

/** The methods of an array that take literals. On a value of unknown type, only these are told. */
const LITERAL_METHODS = /^(?:add|sub|mul|div|mod|pow|eq|ne|l[te]|g[te]|and|x?or|clip)$/;

/** Tells a library function how its numbers were written. Returns undefined for other calls. */
export function rewriteCall(
  rewriting: Rewriting,
  node: TS.CallExpression,
): TS.Expression | undefined {
  const spelling = node.arguments.map(spellingOf).join("");
  if (
    !/[if]/.test(spelling) ||
    ts.isOptionalChain(node) ||
    node.arguments.some(ts.isSpreadElement)
  ) {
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
    (!isMethod && !ts.isIdentifier(callee))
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
