/** Rewrites assignments: in place for arrays, through brackets, and to mirrored variables. */
import type TS from "typescript";
import { call, make, sequence, text } from "./emit.js";
import { Element, keepsBrackets } from "./rewrite-indexing.js";
import { operate } from "./rewrite-operators.js";
import { isMirrored, mirror, type Rewriting, Saved } from "./rewriting.js";
import { arrayOperator, type BinaryOperator, unwrapped, writerOf } from "./syntax.js";
import { ts } from "./typescript.js";

const K = ts.SyntaxKind;

/** Every write also goes to the box, so that an interrupt finds it up to date. */
function writtenThrough({ names }: Rewriting, name: string, write: TS.Expression): TS.Expression {
  return make.createParenthesizedExpression(make.createAssignment(names.box(name), write));
}

function toVariable(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
  target: TS.Identifier,
): TS.Expression | undefined {
  const { names, proof } = rewriting;
  const operator = arrayOperator(node);
  const { kind } = node.operatorToken;
  if (isMirrored(rewriting, target)) {
    return writtenThrough(
      rewriting,
      target.text,
      make.createBinaryExpression(mirror(target.text), kind, rewriting.visit(node.right)),
    );
  }
  const variable = names.reference(target);
  if (names.isConstant(target)) {
    if (operator !== undefined) {
      return operate(rewriting, node, operator, call("inPlace", variable, text(target.text)));
    }
    return names.isSessionVariable(target) && kind === K.EqualsToken
      ? sequence(rewriting.visit(node.right), call("assignConstant", text(target.text)))
      : undefined;
  }
  if (operator !== undefined && !proof.isPrimitive(node)) {
    return make.createAssignment(variable, operate(rewriting, node, operator, variable));
  }
  if (
    (kind === K.AmpersandAmpersandEqualsToken || kind === K.BarBarEqualsToken) &&
    proof.mayBeArray(target)
  ) {
    const join = kind === K.BarBarEqualsToken ? make.createLogicalOr : make.createLogicalAnd;
    return join(
      call("truth", variable),
      make.createAssignment(variable, rewriting.visit(node.right)),
    );
  }
  return undefined;
}

function toElement(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
  target: TS.ElementAccessExpression,
): TS.Expression | undefined {
  const operator = arrayOperator(node);
  const isNative = keepsBrackets(rewriting, target);
  if (operator !== undefined && !(isNative && rewriting.proof.isPrimitive(node))) {
    const element = new Element(rewriting, target, "both");
    return element.finish(element.write(operate(rewriting, node, operator, element.read())));
  }
  if (node.operatorToken.kind !== K.EqualsToken || isNative) {
    return undefined;
  }
  const element = new Element(rewriting, target, "write");
  return element.finish(element.write(rewriting.visit(node.right)));
}

function toProperty(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
  target: TS.PropertyAccessExpression,
  operator: BinaryOperator,
): TS.Expression {
  const saved = new Saved(rewriting);
  const property = make.createPropertyAccessExpression(
    saved.save(rewriting.visit(target.expression)),
    target.name,
  );
  return sequence(
    ...saved.steps,
    make.createAssignment(property, operate(rewriting, node, operator, property)),
  );
}

/** Returns undefined where the assignment can stay as it is. */
export function rewriteAssignment(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
): TS.Expression | undefined {
  const target = unwrapped(node.left);
  const operator = arrayOperator(node);
  if (writerOf(node) !== undefined) {
    // This is a default in a pattern, as in `[a = 1] = list`.
    return undefined;
  }
  if (ts.isIdentifier(target)) {
    return toVariable(rewriting, node, target);
  }
  if (ts.isElementAccessExpression(target)) {
    return toElement(rewriting, node, target);
  }
  return ts.isPropertyAccessExpression(target) &&
    operator !== undefined &&
    !rewriting.proof.isPrimitive(node)
    ? toProperty(rewriting, node, target, operator)
    : undefined;
}

export function rewriteIncrement(
  rewriting: Rewriting,
  node: TS.PrefixUnaryExpression | TS.PostfixUnaryExpression,
): TS.Expression | undefined {
  const target = unwrapped(node.operand);
  if (
    ts.isIdentifier(target) &&
    rewriting.names.isSessionVariable(target) &&
    rewriting.names.isConstant(target)
  ) {
    return call("assignConstant", text(target.text));
  }
  if (!ts.isIdentifier(target) || !isMirrored(rewriting, target)) {
    return undefined;
  }
  const local = mirror(target.text);
  if (ts.isPrefixUnaryExpression(node)) {
    return writtenThrough(
      rewriting,
      target.text,
      make.createPrefixUnaryExpression(node.operator, local),
    );
  }
  const saved = new Saved(rewriting);
  const before = saved.save(make.createPostfixUnaryExpression(local, node.operator));
  return sequence(...saved.steps, writtenThrough(rewriting, target.text, local), before);
}
