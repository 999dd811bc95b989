/**
 * Adds checks where NumPy's habits meet plain values: elements, totals and shapes. Each runs only on a
 * value that may have come out of an array; sandbox/edges.ts says what they find.
 */
import type TS from "typescript";
import { FLOAT, FROM_ARRAY } from "../../numeric/core/origin.js";
import { SCALAR_DESCRIPTORS, SCALAR_METHODS, SCALAR_PARTS } from "../sandbox/scalar-names.js";
import { isArray, isNumeric, isUnknown } from "./array-types.js";
import { authorOf, calledName, isNamed } from "./callees.js";
import { call, make, number, sequence, text } from "./emit.js";
import { mayHave } from "./origins.js";
import { isInert, type Rewriting, Saved } from "./rewriting.js";
import {
  arrayOperator,
  type BinaryOperator,
  hasRoomForTemporaries,
  isCallee,
  isInsideChain,
  isNullish,
  isTested,
  scopeOf,
  unwrapped,
  wrapped,
} from "./syntax.js";
import { ts } from "./typescript.js";

const K = ts.SyntaxKind;

function signOf(node: TS.Node): string {
  return ts.isBinaryExpression(node) ? (ts.tokenToString(node.operatorToken.kind) ?? "") : "";
}

function isTilde(node: TS.Node): node is TS.PrefixUnaryExpression {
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
  const isWorthIt = /^[-+]$/.test(sign) ? false : sign.startsWith("*") ? hasElement : true;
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

/** Whether `node` is the `a < b` of `a < b < c`. */
export function isChained(node: TS.Node): boolean {
  const isOrdering = (sign: string): boolean => /^[<>]=?$/.test(sign);
  const { parent } = node;
  const [inner, outer] = [signOf(node), signOf(parent)];
  return (
    ts.isBinaryExpression(parent) &&
    parent.left === node &&
    ((isOrdering(inner) && isOrdering(outer)) || (inner === "==" && outer === "=="))
  );
}

/** Whether a function is about to take `node` as true or false, as an assertion or a filter does. */
export function isAsserted({ proof, checker }: Rewriting, node: TS.Expression): boolean {
  const { parent } = node;
  if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node)) {
    const caller = scopeOf(node).parent;
    const isPredicate = /^(?:every|some|filter|find(?:Last)?(?:Index)?)$/;
    return (
      caller !== undefined && ts.isCallExpression(caller) && isPredicate.test(calledName(caller))
    );
  }
  if (!ts.isCallExpression(parent) || parent.arguments[0] !== node || ts.isSpreadElement(node)) {
    return false;
  }
  const assertsTruth = (signature: TS.Signature): boolean => {
    const predicate = checker.getTypePredicateOfSignature(signature);
    return predicate?.kind === ts.TypePredicateKind.AssertsIdentifier && !predicate.type;
  };
  const type = proof.typeOf(parent.expression);
  const isForeign = authorOf(proof, parent) === "foreign" || isUnknown(type);
  return (
    isNamed(parent.expression, "Boolean") ||
    (isForeign && /^(?:assert|ok|strict)$/.test(calledName(parent))) ||
    type.getCallSignatures().some(assertsTruth)
  );
}

/** The `check` of `check(a == b)`, where no type says that it is `require("assert")`. */
function untypedCalleeOfMask({ proof }: Rewriting, node: TS.Expression): TS.Identifier | undefined {
  const { parent } = node;
  if (!ts.isCallExpression(parent) || parent.arguments[0] !== node) {
    return undefined;
  }
  const { expression } = parent;
  const isComparison = /^(?:[<>]=?|[=!]=)$/.test(signOf(unwrapped(node)));
  return ts.isIdentifier(expression) &&
    isUnknown(proof.typeOf(expression)) &&
    (isComparison ? proof.mayBeArray(node) : proof.isArray(node))
    ? expression
    : undefined;
}

function mayBeScalar(type: TS.Type): boolean {
  const F = ts.TypeFlags;
  return type.isUnionOrIntersection()
    ? type.types.some(mayBeScalar)
    : isUnknown(type) ||
        (isNumeric(type) && !isArray(type)) ||
        (type.flags & (F.NumberLike | F.BooleanLike | F.BigIntLike)) !== 0;
}

/** `x.shape` in a condition, or beside `undefined`, asks whether `x` is an array at all. */
function isProbing(member: TS.PropertyAccessExpression): boolean {
  const outer = wrapped(member);
  const { parent } = outer;
  const isCompared =
    ts.isBinaryExpression(parent) &&
    (signOf(parent) === "??" || isNullish(parent.left) || isNullish(parent.right));
  return (
    isCompared ||
    isTested(outer) ||
    ts.isTypeOfExpression(parent) ||
    ts.isOptionalChain(member) ||
    ts.isOptionalChain(parent)
  );
}

/** Whether `node` may be a plain value, and is asked for a member that NumPy's scalars have. */
function wantsScalar({ proof }: Rewriting, node: TS.Expression): boolean {
  const { parent } = node;
  if (!ts.isPropertyAccessExpression(parent) || parent.expression !== node) {
    return false;
  }
  const name = parent.name.text;
  const isWanted = isCallee(parent)
    ? SCALAR_METHODS.includes(name)
    : SCALAR_PARTS.includes(name) || (SCALAR_DESCRIPTORS.includes(name) && !isProbing(parent));
  return (
    isWanted &&
    node.kind !== K.SuperKeyword &&
    !isInsideChain(node) &&
    mayBeScalar(proof.typeOf(node))
  );
}

/** Whether a mask is wanted of `===`, which gives none: in an index, under `&`, or for the library. */
function wantsMask({ proof }: Rewriting, node: TS.BinaryExpression): boolean {
  const sides = [node.left, node.right];
  if (!/^[=!]==$/.test(signOf(node)) || sides.some(isNullish)) {
    return false;
  }
  const isShape = (side: TS.Expression): boolean =>
    ts.isPropertyAccessExpression(side) &&
    side.name.text === "shape" &&
    proof.mayBeArray(side.expression);
  const { parent } = wrapped(node);
  const isMask =
    ts.isElementAccessExpression(parent) ||
    ts.isPropertyAccessExpression(parent) ||
    isTilde(parent) ||
    /^[&|^*]$/.test(signOf(parent)) ||
    (ts.isCallExpression(parent) && authorOf(proof, parent) === "library");
  const isBesideNumber =
    sides.some((side) => proof.isArray(side)) &&
    sides.some((side) => proof.typeOf(side).flags & ts.TypeFlags.NumberLike);
  return (
    sides.some(isShape) ||
    isBesideNumber ||
    (isMask && sides.some((side) => proof.mayBeArray(side)))
  );
}

/** Returns undefined where `===` or `!==` can stay as it is. */
export function rewriteIdentity(
  rewriting: Rewriting,
  node: TS.BinaryExpression,
): TS.Expression | undefined {
  if (!wantsMask(rewriting, node)) {
    return undefined;
  }
  const sides = [rewriting.visit(node.left), rewriting.visit(node.right)];
  const same = call("identical", ...sides, siteOf(rewriting, node));
  return signOf(node) === "===" ? same : make.createLogicalNot(same);
}

/** `value` is `node`, rewritten. */
export function atEdge(
  rewriting: Rewriting,
  node: TS.Expression,
  value: TS.Expression,
): TS.Expression {
  const { origins, proof } = rewriting;
  if (isChained(node)) {
    return call("chained", value, siteOf(rewriting, node));
  }
  if (wantsScalar(rewriting, node)) {
    const origin = origins.code(origins.eager(origins.of(node), node), proof);
    return call("scalar", value, origin, siteOf(rewriting, node));
  }
  const callee = untypedCalleeOfMask(rewriting, node);
  if (callee !== undefined && !isAsserted(rewriting, node)) {
    return call("passed", value, rewriting.names.reference(callee));
  }
  const isTruth = isTested(node) || isAsserted(rewriting, node);
  return isTruth && proof.mayBeArray(node) ? call("truth", value) : value;
}
