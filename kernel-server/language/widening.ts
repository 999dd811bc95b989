/**
 * Finds variables that hold more than their first value suggests, as in `let total = 0` followed
 * by `total += row`. Left alone, their types would send an array to a native operator.
 */
import type TS from "typescript";
import { isArray, isNumeric, isPrimitive, isUnknown, type Widening } from "./array-types.js";
import { isAssignment, unwrapped, walk } from "./syntax.js";
import { ts } from "./typescript.js";

function wideningFor(
  checker: TS.TypeChecker,
  held: TS.Type,
  assigned: TS.Type,
): Widening | undefined {
  if (isPrimitive(held)) {
    const isText = (held.flags & ts.TypeFlags.StringLike) !== 0;
    return !isText && (isNumeric(assigned) || isUnknown(assigned)) ? "any" : undefined;
  }
  if (!isNumeric(held) || checker.isTypeAssignableTo(assigned, held)) {
    return undefined;
  }
  return isArray(held) && isArray(assigned)
    ? "array"
    : isNumeric(assigned) || isPrimitive(assigned)
      ? "any"
      : undefined;
}

/** The positions of the declarations to widen. A type that the user wrote is respected. */
export function findWidenings(
  file: TS.SourceFile,
  checker: TS.TypeChecker,
  userEnd: number,
): Map<number, Widening> {
  const found = new Map<number, Widening>();
  const consider = (target: TS.Expression, assigned: () => TS.Type): void => {
    const symbol = ts.isIdentifier(target) ? checker.getSymbolAtLocation(target) : undefined;
    const declaration: (TS.Declaration & { type?: TS.TypeNode }) | undefined =
      symbol?.valueDeclaration;
    if (symbol === undefined || declaration?.getSourceFile() !== file) {
      return;
    }
    const isConstant = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant;
    if (!isConstant && (declaration.type === undefined || declaration.pos >= userEnd)) {
      const widening = wideningFor(checker, checker.getTypeOfSymbol(symbol), assigned());
      if (widening !== undefined && found.get(declaration.pos) !== "any") {
        found.set(declaration.pos, widening);
      }
    }
  };
  walk(file, (node) => {
    if (!isAssignment(node)) {
      return;
    }
    const [left, right] = [unwrapped(node.left), unwrapped(node.right)];
    if (ts.isArrayLiteralExpression(left) && ts.isArrayLiteralExpression(right)) {
      left.elements.slice(0, right.elements.length).forEach((target, at) => {
        consider(target, () => checker.getTypeAtLocation(right.elements[at]));
      });
    } else {
      consider(left, () => checker.getTypeAtLocation(node));
    }
  });
  return found;
}
