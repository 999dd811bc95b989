/** Functions that pick elements by position or by a condition. */

import { bool, int64 } from "../../base/dtype.js";
import { IndexError, ValueError } from "../../base/errors.js";
import type { Scalar } from "../../base/scalar.js";
import type { NumberLike, Rest } from "../../engine/arguments.js";
import { bind, toNumberedChoice } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, DTypeOf, Item, Positions, Same } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { filled } from "../creation/filled.js";
import { op } from "../elementwise/op.js";
import { deliver } from "../elementwise/output.js";
import { stack } from "../manipulation/join.js";
import { alongOrFlat, flattened, takenAlong, takenByLine, toPositions, toVector } from "./along.js";
import { flatnonzero, nonzero } from "./nonzero.js";

/**
 * What happens to a position outside the axis: an error, wrapping round, or the nearest end.
 */
export type Mode = "raise" | "wrap" | "clip" | 0 | 1 | 2;

export function withinAxis(positions: NDArray, length: number, mode: unknown): NDArray {
  const choice = toNumberedChoice(mode, "mode", ["clip", "wrap", "raise"], "raise");
  return choice === "raise"
    ? positions
    : choice === "wrap"
      ? op.remainder(positions, length)
      : op.maximum(op.minimum(positions, length - 1), 0);
}

export type TakeRest = Rest<
  [axis: NumberLike | null, out: NDArray | null, mode: Mode],
  { axis?: NumberLike | null; out?: NDArray | null; mode?: Mode }
>;

/**
 * The elements at some positions of an axis, or of the flattened array.
 * @example np.take([10, 20, 30], [2, 0])
 */
export function take<T extends ArrayLike>(
  a: T,
  indices: ArrayLike,
  ...rest: TakeRest
): Item<DTypeOf<T>>;
export function take(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("take", rest, ["indices", "axis", "out", "mode"]);
  const [array, axis] = alongOrFlat(a, given.axis);
  const positions = withinAxis(
    toPositions(given.indices, "indices"),
    array.layout.shape[axis],
    given.mode,
  );
  return deliver("take", takenAlong(array, positions, axis), given.out);
}

export function linePositions(array: NDArray, indices: unknown): NDArray {
  const positions = toArray(indices);
  if (positions.dtype === bool) {
    throw new IndexError("indices must be positions, not a mask");
  }
  if (positions.ndim !== array.ndim) {
    throw new ValueError(
      `indices have ${positions.ndim} dimensions, but the array has ${array.ndim}`,
    );
  }
  return positions;
}

/**
 * Picks from each line along an axis by that line's own positions, such as those of `argsort`.
 * @example np.take_along_axis([[3, 1], [2, 4]], [[1], [0]], 1)
 */
export function take_along_axis<T extends ArrayLike>(
  arr: T,
  indices: ArrayLike,
  axis?: NumberLike | null | { axis?: NumberLike | null },
): Same<T>;
export function take_along_axis(arr: unknown, ...rest: unknown[]): NDArray {
  const { indices, axis: along = -1 } = bind("take_along_axis", rest, ["indices", "axis"]);
  const [array, axis] = alongOrFlat(arr, along);
  return takenByLine(array, linePositions(array, indices), axis);
}

export type CompressRest = Rest<
  [axis: NumberLike | null, out: NDArray | null],
  { axis?: NumberLike | null; out?: NDArray | null }
>;

/**
 * The positions of an axis, or of the flattened array, where a vector of conditions holds.
 * @example np.compress([false, true], [[1, 2], [3, 4]], 0)
 */
export function compress<T extends ArrayLike>(
  condition: ArrayLike,
  a: T,
  ...rest: CompressRest
): Same<T>;
export function compress(condition: unknown, a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("compress", rest, ["axis", "out"]);
  const [array, axis] = alongOrFlat(a, given.axis);
  return deliver(
    "compress",
    takenAlong(array, flatnonzero(toVector(condition, "the condition")), axis),
    given.out,
  );
}

/**
 * The flattened elements where a condition holds.
 * @example np.extract([1, 0, 1], [10, 20, 30])
 */
export function extract<T extends ArrayLike>(condition: ArrayLike, arr: T): Same<T> {
  return compress(flattened(toArray(condition)), arr);
}

/**
 * The coordinates of the non-zero elements, a row for each.
 * @example np.argwhere([[0, 3], [5, 0]])
 */
export function argwhere(a: ArrayLike): Positions;
export function argwhere(a: unknown): NDArray {
  const array = toArray(a);
  return array.ndim === 0
    ? filled([flatnonzero(array).size, 0], 0, int64)
    : stack(nonzero(array), 1);
}
