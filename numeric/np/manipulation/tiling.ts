/** Repeats elements and whole arrays. */

import { int64 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { Shape } from "../../base/shape.js";
import { allAxes, replaced, sizeOf } from "../../base/shape.js";
import type { NumberLike, ShapeLike } from "../../engine/arguments.js";
import { bind, toShape } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike, Same } from "../../engine/types.js";
import { allocateArray, checkFits } from "../../engine/values.js";
import { toArray } from "../creation/convert.js";
import { filled } from "../creation/filled.js";
import { isAny, op } from "../elementwise/op.js";
import { assignValue } from "../indexing/access.js";
import { alongOrFlat, flattened, stretchOf, takenAlong, toPositions } from "../indexing/along.js";
import { scanned } from "../reduction/cumulative.js";
import { tally } from "../statistics/counting.js";
import { withRank } from "./ranks.js";
import { broadcastTo, reshapeTo } from "./reshape.js";

/**
 * A new array that shows `array`, seen as `thin`, repeated over `wide`, and then has `shape`.
 */
function spread(array: NDArray, thin: Shape, wide: Shape, shape: Shape): NDArray {
  const kept = allAxes(wide.length).filter((axis) => wide[axis] !== 1 || thin[axis] !== 1);
  const source = reshapeTo(
    array,
    kept.map((axis) => thin[axis]),
  );
  const result = allocateArray(shape, array.dtype);
  assignValue(
    reshapeTo(
      result,
      kept.map((axis) => wide[axis]),
    ),
    source,
  );
  return result;
}

/**
 * Repeats the whole array, `reps` times along each axis.
 * @example np.tile([1, 2], [2, 2])
 */
export function tile<T extends ArrayLike>(A: T, reps: ShapeLike | { reps: ShapeLike }): Same<T>;
export function tile(A: unknown, ...rest: unknown[]): NDArray {
  const counts = [...toShape(bind("tile", rest, ["reps"]).reps)];
  const array = withRank(toArray(A), counts.length);
  const { shape } = array.layout;
  counts.unshift(...new Array<number>(shape.length - counts.length).fill(1));
  return spread(
    array,
    shape.flatMap((extent) => [1, extent]),
    shape.flatMap((extent, axis) => [counts[axis], extent]),
    shape.map((extent, axis) => counts[axis] * extent),
  );
}

export type RepeatRest = [
  repeats: ArrayLike,
  axis?: NumberLike | null | { axis?: NumberLike | null },
];

/**
 * Repeats each element, by one count or a count for each. Without an axis, the array is
 * flattened.
 * @example np.repeat([1, 2, 3], [2, 0, 1])
 */
export function repeat<T extends ArrayLike>(a: T, ...rest: RepeatRest): Same<T>;
export function repeat(a: unknown, ...rest: unknown[]): NDArray {
  const given = bind("repeat", rest, ["repeats", "axis"]);
  const [array, axis] = alongOrFlat(a, given.axis);
  const { shape } = array.layout;
  const counts = toPositions(given.repeats, "repeats");
  if (counts.ndim > 1 || isAny(op.less(counts, 0))) {
    throw new ValueError("repeats must be a count or a vector of counts, none negative");
  }
  if (counts.size === 1) {
    const count = Number(counts.item());
    return spread(
      array,
      shape.toSpliced(axis + 1, 0, 1),
      shape.toSpliced(axis + 1, 0, count),
      replaced(shape, axis, shape[axis] * count),
    );
  }
  const ends = scanned(broadcastTo(counts, [shape[axis]]), "add", 0, int64);
  const total = ends.size === 0 ? 0 : Number(ends.item(-1));
  checkFits(replaced(shape, axis, total), array.dtype);
  const starts = tally(ends, total);
  return takenAlong(array, scanned(starts, "add", 0, int64), axis);
}

/** The first `count` elements of a vector repeated end to end. */
export function cycled(vector: NDArray, count: number): NDArray {
  return stretchOf(
    vector.size >= count ? vector : tile(vector, Math.ceil(count / vector.size)),
    0,
    0,
    count,
  );
}

/**
 * A new array of any shape, filled with the flattened elements over and over.
 * @example np.resize([1, 2, 3], [2, 4])
 */
export function resize<T extends ArrayLike>(a: T, new_shape: ShapeLike): Same<T>;
export function resize(a: unknown, ...rest: unknown[]): NDArray {
  const shape = toShape(bind("resize", rest, ["new_shape"]).new_shape);
  const vector = flattened(toArray(a));
  return vector.size === 0
    ? filled(shape, 0, vector.dtype)
    : copyOf(reshapeTo(cycled(vector, sizeOf(shape)), shape));
}
