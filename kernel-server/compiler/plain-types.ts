/** Teaches the checker what plain JavaScript does, where TypeScript would refuse it. */
import type TS from "typescript";
import { ts } from "./typescript.js";

const F = ts.TypeFlags;

/** Bools count as numbers in NumPy and in JavaScript, as in `(t > 0) * 2`, and dates subtract. */
export function givesNumber(sign: string, sides: readonly TS.Type[]): boolean {
  const isFlag = (side: TS.Type): boolean => (side.flags & F.BooleanLike) !== 0;
  const isDate = (side: TS.Type): boolean => sign === "-" && side.getSymbol()?.name === "Date";
  const isStandIn = (side: TS.Type): boolean => isFlag(side) || isDate(side);
  return (
    sides.some(isStandIn) && sides.every((side) => isStandIn(side) || side.flags & F.NumberLike)
  );
}

/**
 * Whether a list stands for a tuple, as in `return [u, steps]` or `["sin", np.sin]`. As a list of a union,
 * none of its items could be used without a warning.
 */
export function isMixed(
  checker: TS.TypeChecker,
  items: readonly TS.Type[],
  isArray: (type: TS.Type) => boolean,
): boolean {
  const kindOf = (item: TS.Type): unknown => {
    const scalar = item.isIntersection() ? item.types[0] : checker.getBaseTypeOfLiteralType(item);
    if (!(scalar.flags & F.Object) || item.getCallSignatures().some((one) => one.typeParameters)) {
      return scalar;
    }
    return isArray(item) ? "array" : checker.isArrayLikeType(item) ? "list" : "object";
  };
  return (
    new Set(items.filter((item) => !(item.flags & (F.Null | F.Undefined))).map(kindOf)).size > 1
  );
}

/** `function f([x, y])` takes whatever can be iterated, and not only a list of exactly two. */
export function isUntypedPattern(node: TS.Node): boolean {
  if (
    !ts.isParameter(node) ||
    !ts.isArrayBindingPattern(node.name) ||
    node.type ||
    node.initializer
  ) {
    return false;
  }
  const owner = node.parent;
  const holder = owner.parent;
  return (
    ts.isFunctionDeclaration(owner) ||
    ts.isClassLike(holder) ||
    (ts.isVariableDeclaration(holder) && holder.type === undefined)
  );
}
