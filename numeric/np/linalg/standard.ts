/** The Array API's forms of functions that `np` also has, which work on the last axes. */

import type { DTypeLike, DTypeSpelling } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { bind, type NumberLike, toInteger } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { Accumulated, ArrayLike, DTypeOf, Item, Joint, Or, Same } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { diagonal as anyDiagonal } from "../creation/matrices.js";
import { toVector } from "../indexing/along.js";
import { cross as anyCross, outer as anyOuter, trace as anyTrace } from "./vectors.js";

const LAST_TWO = { axis1: -2, axis2: -1 };

/**
 * A read-only view of the diagonal of each matrix in the last two axes.
 * @example np.linalg.diagonal(np.ones([2, 3, 3]))
 */
export function diagonal<T extends ArrayLike>(x: T, options?: { offset?: NumberLike }): Same<T> {
  return anyDiagonal(x, {
    ...(bind("diagonal", [options], [], ["offset"]) as object),
    ...LAST_TWO,
  });
}

/**
 * The trace of each matrix in the last two axes.
 * @example np.linalg.trace(np.ones([2, 3, 3]))
 */
export function trace<T extends ArrayLike, D extends DTypeSpelling = never>(
  x: T,
  options?: { offset?: NumberLike; dtype?: DTypeLike<D> | null },
): Item<Or<D, Accumulated<DTypeOf<T>>>> {
  return anyTrace<T, D>(x, {
    ...(bind("trace", [options], [], ["offset", "dtype"]) as object),
    ...LAST_TWO,
  });
}

/**
 * The outer product of two vectors.
 * @example np.linalg.outer([1, 2], [1, 10])
 */
export function outer<A extends ArrayLike, B extends ArrayLike>(x1: A, x2: B): NDArray<Joint<A, B>>;
export function outer(x1: unknown, x2: unknown): NDArray {
  return anyOuter(
    toVector(x1, "each operand of linalg.outer()"),
    toVector(x2, "each operand of linalg.outer()"),
  );
}

/**
 * The cross products of vectors of length 3 along an axis, the last by default.
 * @example np.linalg.cross([1, 0, 0], [0, 1, 0])
 */
export function cross<A extends ArrayLike, B extends ArrayLike>(
  x1: A,
  x2: B,
  options?: { axis?: NumberLike },
): NDArray<Joint<A, B>>;
export function cross(x1: unknown, x2: unknown, ...rest: unknown[]): NDArray {
  const axis = toInteger(bind("cross", rest, [], ["axis"]).axis ?? -1, "axis");
  const [a, b] = [toArray(x1), toArray(x2)];
  if ([a, b].some(({ layout }) => layout.shape.at(axis) !== 3)) {
    throw new ValueError("linalg.cross() needs vectors of length 3");
  }
  return anyCross(a, b, { axis });
}
