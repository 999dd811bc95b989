/** Rewrites assignments: in place for arrays, through brackets, and to mirrored variables. */
import type TS from "typescript";
import { call, make, sequence, text } from "./emit.js";
import { Element, keepsBrackets } from "./rewrite-indexing.js";
import { hintFor, needsRewriting, operate } from "./rewrite-operators.js";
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
  const { names } = rewriting;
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
    return (
      operator && operate(rewriting, node, operator, call("inPlace", variable, text(target.text)))
    );
  }
  if (operator !== undefined && needsRewriting(rewriting, node, operator)) {
    return make.createAssignment(variable, operate(rewriting, node, operator, variable));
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
  if (operator !== undefined && (!isNative || needsRewriting(rewriting, node, operator))) {
    const element = new Element(rewriting, target, "both");
    return element.finish(element.write(operate(rewriting, node, operator, element.read())));
  }
  if (node.operatorToken.kind !== K.EqualsToken || isNative) {
    return undefined;
  }
  const element = new Element(rewriting, target, "write");
  // Anywhere but in a statement of its own, the assignment passes its value on.
  const hint = ts.isExpressionStatement(node.parent) ? hintFor(rewriting, [node.right]) : [];
  return element.finish(element.write(rewriting.visit(node.right), hint));
}

function savedProperty(
  rewriting: Rewriting,
  saved: Saved,
  { expression, name }: TS.PropertyAccessExpression,
): TS.Expression {
  return make.createPropertyAccessExpression(saved.save(rewriting.visit(expression)), name);
}

function toProperty(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
  target: TS.PropertyAccessExpression,
  operator: BinaryOperator,
): TS.Expression {
  const saved = new Saved(rewriting);
  const property = savedProperty(rewriting, saved, target);
  return sequence(
    ...saved.steps,
    make.createAssignment(property, operate(rewriting, node, operator, property)),
  );
}

/** `&&=` and `||=`, which take their target as true or false. */
function logically(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
  target: TS.Expression,
): TS.Expression {
  const join =
    node.operatorToken.kind === K.BarBarEqualsToken ? make.createLogicalOr : make.createLogicalAnd;
  const assign = (place: TS.Expression): TS.Expression =>
    join(call("truth", place), make.createAssignment(place, rewriting.visit(node.right)));
  if (ts.isElementAccessExpression(target)) {
    const element = new Element(rewriting, target, "both");
    return element.finish(assign(element.place()));
  }
  const saved = new Saved(rewriting);
  const place = ts.isPropertyAccessExpression(target)
    ? savedProperty(rewriting, saved, target)
    : rewriting.visit(target);
  return sequence(...saved.steps, assign(place));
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
  const { kind } = node.operatorToken;
  const isLogical = kind === K.AmpersandAmpersandEqualsToken || kind === K.BarBarEqualsToken;
  if (isLogical && rewriting.proof.mayBeArray(target)) {
    return logically(rewriting, node, target);
  }
  if (ts.isIdentifier(target)) {
    return toVariable(rewriting, node, target);
  }
  if (ts.isElementAccessExpression(target)) {
    return toElement(rewriting, node, target);
  }
  return ts.isPropertyAccessExpression(target) &&
    operator !== undefined &&
    needsRewriting(rewriting, node, operator)
    ? toProperty(rewriting, node, target, operator)
    : undefined;
}

export function rewriteIncrement(
  rewriting: Rewriting,
  node: TS.PrefixUnaryExpression | TS.PostfixUnaryExpression,
): TS.Expression | undefined {
  const target = unwrapped(node.operand);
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
