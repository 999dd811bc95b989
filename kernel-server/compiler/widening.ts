/**
 * Finds variables that hold more than their first value suggests, as in `let total = 0` followed
 * by `total += row`. Left alone, their types would send an array to a native operator.
 */
import type TS from "typescript";
import { isArray, isNumeric, isPrimitive, isUnknown, type Widening } from "./array-types.js";
import { ANYTHING, type Assigned, forEachAssigned, forEachTarget } from "./assignments.js";
import { isBare, sourceOf } from "./bare-names.js";
import { arrayOperator, isArrayPrefix, isAssignment, isVarName, walk } from "./syntax.js";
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
  if (checker.isTypeAssignableTo(assigned, held)) {
    return undefined;
  }
  if (!isNumeric(held)) {
    return isArray(assigned) && checker.isArrayType(held) ? "any" : undefined;
  }
  return isArray(held) && isArray(assigned)
    ? "array"
    : isNumeric(assigned) || isPrimitive(assigned)
      ? "any"
      : undefined;
}

/** A bare name may be given anything, and so keeps its type only while all that it is given fits. */
function bareWideningFor(
  checker: TS.TypeChecker,
  held: TS.Type,
  assigned: TS.Type,
): Widening | undefined {
  const fits = isUnknown(assigned) ? isArray(held) : checker.isTypeAssignableTo(assigned, held);
  return wideningFor(checker, held, assigned) ?? (fits || isUnknown(held) ? undefined : "any");
}

/** The variables that make `node` an array if any of them is one. */
function operandsOf(node: TS.Expression): TS.Identifier[] {
  const operands: TS.Identifier[] = [];
  walk(node, (part) => {
    if (ts.isIdentifier(part)) {
      operands.push(part);
    }
    return (
      ts.isParenthesizedExpression(part) ||
      (ts.isPrefixUnaryExpression(part) && isArrayPrefix(part)) ||
      (ts.isBinaryExpression(part) && arrayOperator(part) !== undefined)
    );
  });
  return operands;
}

/** The positions of the declarations to widen. A type that the user wrote is respected. */
export function findWidenings(
  file: TS.SourceFile,
  checker: TS.TypeChecker,
  userEnd: number,
): Map<number, Widening> {
  const found = new Map<number, Widening>();
  const consider = (name: TS.Identifier, assigned: Assigned): void => {
    const symbol = ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name);
    const declaration: (TS.Declaration & { type?: TS.TypeNode }) | undefined =
      symbol?.valueDeclaration;
    if (symbol === undefined || declaration?.getSourceFile() !== file) {
      return;
    }
    const isConstant = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant;
    const isOpen = !isConstant && (declaration.type === undefined || declaration.pos >= userEnd);
    if (isOpen && sourceOf(declaration)?.target !== name) {
      const decide = isBare(declaration) ? bareWideningFor : wideningFor;
      const widening = decide(checker, checker.getTypeOfSymbol(symbol), assigned(checker));
      if (widening !== undefined && found.get(declaration.pos) !== "any") {
        found.set(declaration.pos, widening);
      }
    }
  };
  forEachAssigned(file, consider);
  const assignments: TS.BinaryExpression[] = [];
  walk(file, (node) => {
    if (isAssignment(node)) {
      assignments.push(node);
    } else if (ts.isVariableDeclaration(node) && ts.isIdentifier(node.name)) {
      const { name, initializer } = node;
      const isRepeated =
        isVarName(name) && checker.getSymbolAtLocation(name)?.valueDeclaration !== node;
      if (initializer !== undefined && isRepeated) {
        consider(name, () => checker.getTypeAtLocation(initializer));
      }
    }
  });
  // Left to the checker, each link of `a = b * 2; b = c * 2; …` would take a round of its own.
  const isWidened = (name: TS.Identifier): boolean => {
    const declaration = checker.getSymbolAtLocation(name)?.valueDeclaration;
    return declaration?.getSourceFile() === file && found.get(declaration.pos) === "any";
  };
  for (let before = 0; before !== found.size; ) {
    before = found.size;
    for (const { left, right } of assignments) {
      if (operandsOf(right).some(isWidened)) {
        forEachTarget(left, ANYTHING, consider);
      }
    }
  }
  return found;
}
