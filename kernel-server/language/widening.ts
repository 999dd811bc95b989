/**
 * Finds variables that hold more than their first value suggests, as in `let total = 0` followed
 * by `total += row`. Left alone, their types would send an array to a native operator.
 */
import type TS from "typescript";
import { isArray, isNumeric, isPrimitive, isUnknown, type Widening } from "./array-types.js";
import {
  arrayOperator,
  isArrayPrefix,
  isAssignment,
  isVarName,
  unwrapped,
  walk,
} from "./syntax.js";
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

/** The type of what destructuring or iteration takes from `whole`, at `key` if that is known. */
function partOf(checker: TS.TypeChecker, whole: TS.Type, key?: string): TS.Type {
  const property = key === undefined ? undefined : whole.getProperty(key);
  return property === undefined
    ? (whole.getNumberIndexType() ?? checker.getAnyType())
    : checker.getTypeOfSymbol(property);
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
  const consider = (symbol: TS.Symbol | undefined, assigned: () => TS.Type): void => {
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
  const assign = (node: TS.Expression, assigned: () => TS.Type): void => {
    const target = unwrapped(node);
    if (isAssignment(target)) {
      assign(target.left, assigned);
    } else if (ts.isArrayLiteralExpression(target)) {
      target.elements.forEach((element, at) => {
        assign(element, () => partOf(checker, assigned(), String(at)));
      });
    } else if (ts.isObjectLiteralExpression(target)) {
      for (const property of target.properties) {
        const part = (): TS.Type => partOf(checker, assigned(), property.name?.getText());
        if (ts.isPropertyAssignment(property)) {
          assign(property.initializer, part);
        } else if (ts.isShorthandPropertyAssignment(property)) {
          consider(checker.getShorthandAssignmentValueSymbol(property), part);
        }
      }
    } else if (ts.isIdentifier(target)) {
      consider(checker.getSymbolAtLocation(target), assigned);
    }
  };
  const assignments: TS.BinaryExpression[] = [];
  walk(file, (node) => {
    if (isAssignment(node)) {
      assignments.push(node);
      assign(node.left, () => checker.getTypeAtLocation(node));
    } else if (ts.isForOfStatement(node) && !ts.isVariableDeclarationList(node.initializer)) {
      assign(node.initializer, () => partOf(checker, checker.getTypeAtLocation(node.expression)));
    } else if (ts.isVariableDeclaration(node) && ts.isIdentifier(node.name)) {
      const { name, initializer } = node;
      const symbol = isVarName(name) ? checker.getSymbolAtLocation(name) : undefined;
      if (initializer !== undefined && symbol?.valueDeclaration !== node) {
        consider(symbol, () => checker.getTypeAtLocation(initializer));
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
        assign(left, () => checker.getAnyType());
      }
    }
  }
  return found;
}
