/**
 * Adds checks where NumPy's habits meet plain values: elements, totals and shapes. Each runs only on a
 * value that may have come out of an array; evaluator/edges.ts says what they find.
 */
import type TS from "typescript";
import { SCALAR_DESCRIPTORS, SCALAR_METHODS, SCALAR_PARTS } from "../evaluator/scalar-names.js";
import { isArray, isNumeric, isUnknown } from "./array-types.js";
import { authorOf, calledName, isNamed, receiverOf } from "./callees.js";
import { call, make, text } from "./emit.js";
import { isTilde, siteOf } from "./rewrite-doubts.js";
import type { Rewriting } from "./rewriting.js";
import {
  isAskedFor,
  isCallee,
  isInsideChain,
  isNullish,
  isTested,
  scopeOf,
  signOf,
  unwrapped,
  wrapped,
} from "./syntax.js";
import { ts } from "./typescript.js";

const K = ts.SyntaxKind;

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

/** The `options` of `(y, options) => plot.line(y, options)`, which the function's caller may leave out. */
function passedOnToPlot(
  { names }: Rewriting,
  node: TS.Expression,
): TS.ParameterDeclaration | undefined {
  const { parent } = node;
  const isSecond =
    ts.isCallExpression(parent) &&
    parent.arguments[1] === node &&
    isNamed(receiverOf(parent), "plot") &&
    /^(?:line|scatter|bar)$/.test(calledName(parent));
  const declaration = isSecond && ts.isIdentifier(node) ? names.declarationOf(node) : undefined;
  return declaration && ts.isParameter(declaration) ? declaration : undefined;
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
  return (
    isAskedFor(member) ||
    isTested(wrapped(member)) ||
    ts.isOptionalChain(member) ||
    ts.isOptionalChain(wrapped(member).parent)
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
    : (SCALAR_PARTS.includes(name) && !isAskedFor(parent)) ||
      (SCALAR_DESCRIPTORS.includes(name) && !isProbing(parent));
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
  const parameter = passedOnToPlot(rewriting, node);
  if (parameter !== undefined) {
    return call("optional", value, parameter.questionToken ? text("") : siteOf(rewriting, node));
  }
  const callee = untypedCalleeOfMask(rewriting, node);
  if (callee !== undefined && !isAsserted(rewriting, node)) {
    return call("passed", value, rewriting.names.reference(callee));
  }
  const isTruth = isTested(node) || isAsserted(rewriting, node);
  return isTruth && proof.mayBeArray(node) ? call("truth", value) : value;
}
