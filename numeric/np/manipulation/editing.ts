/** Copies with elements added or removed. */

import { bool, int64, isInexact, isInteger } from "../../base/dtype.js";
import { IndexError, ValueError } from "../../base/errors.js";
import type { Casting } from "../../base/promotion.js";
import { CASTINGS, checkCast, promote } from "../../base/promotion.js";
import { isScalar } from "../../base/scalar.js";
import { replaced, sameShape } from "../../base/shape.js";
import type { NumberLike, Rest } from "../../engine/arguments.js";
import { bind, isNone, toChoice, toInteger } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, Joint, Same } from "../../engine/types.js";
import { allocateArray } from "../../engine/values.js";
import { toArray } from "../creation/convert.js";
import { filled } from "../creation/filled.js";
import { counting, isAny, op } from "../elementwise/op.js";
import { classify } from "../elementwise/operands.js";
import { toTarget } from "../elementwise/output.js";
import { either } from "../elementwise/selection.js";
import { toMask } from "../elementwise/ufunc.js";
import { asIntegers } from "../elementwise/whole.js";
import { assignValue, getItem, setItem } from "../indexing/access.js";
import {
  alongOrFlat,
  flattened,
  indexAlong,
  sliceOf,
  takenAlong,
  toPositions,
  toVector,
} from "../indexing/along.js";
import { flatnonzero } from "../indexing/nonzero.js";
import { sortedPositions } from "../sorting/lines.js";
import { concatenate } from "./join.js";
import { withRank } from "./ranks.js";
import { broadcastTo } from "./reshape.js";
import { moveaxis } from "./transpose.js";

type AxisOrNone = NumberLike | null | { axis?: NumberLike | null };

/** A position, a slice as text, positions or a mask. */
type Places = ArrayLike | string;

/** From 0 to `length`, for a single position that is in that range. */
function toOnePlace(place: unknown, length: number): number | undefined {
  const isOne = typeof place === "number" && Number.isInteger(place) && Math.abs(place) <= length;
  return isOne ? (place < 0 ? place + length : place) : undefined;
}

function toPlaces(places: unknown, length: number): NDArray {
  if (typeof places === "string") {
    return toArray(getItem(counting(length), [places]), int64);
  }
  const array = toArray(places);
  if (array.dtype !== bool) {
    return toPositions(array, "the positions");
  }
  return flatnonzero(toVector(array, "a mask"));
}

/**
 * Joins `values` to the end of an axis. Without an axis, both are flattened.
 * @example np.append([1, 2], 3)
 */
export function append<A extends ArrayLike, B extends ArrayLike>(
  arr: A,
  values: B,
  axis?: AxisOrNone,
): NDArray<Joint<A, B>>;
export function append(arr: unknown, ...rest: unknown[]): NDArray {
  const { values, axis } = bind("append", rest, ["values", "axis"]);
  return concatenate(
    [toArray(arr), toArray(values)],
    isNone(axis) ? null : toInteger(axis, "axis"),
  );
}

/**
 * A copy without some positions of an axis. Without an axis, the array is flattened.
 * @example np.delete([10, 20, 30, 40], "::2")
 */
function remove<T extends ArrayLike>(arr: T, obj: Places, axis?: AxisOrNone): Same<T>;
function remove(arr: unknown, ...rest: unknown[]): NDArray {
  const given = bind("delete", rest, ["obj", "axis"]);
  const [array, axis] = alongOrFlat(arr, given.axis);
  const length = array.layout.shape[axis];
  const at = toOnePlace(given.obj, length);
  if (at !== undefined && at < length) {
    return concatenate([sliceOf(array, axis, 0, at), sliceOf(array, axis, at + 1)], axis);
  }
  const places = typeof given.obj === "string" ? given.obj : toArray(given.obj);
  if (
    places instanceof NDArray &&
    places.dtype === bool &&
    !sameShape(places.layout.shape, [length])
  ) {
    throw new ValueError(`a mask for delete() must have the axis's length, ${length}`);
  }
  const isKept = filled([length], true, bool);
  setItem(isKept, [places], false);
  return takenAlong(array, isKept, axis);
}

export { remove as delete };

/**
 * A copy with `values` put before some positions of an axis. Without an axis, the array is
 * flattened.
 * @example np.insert([1, 2, 3], 1, 9)
 */
export function insert<T extends ArrayLike>(
  arr: T,
  obj: Places,
  values: ArrayLike,
  axis?: AxisOrNone,
): Same<T>;
export function insert(arr: unknown, ...rest: unknown[]): NDArray {
  const given = bind("insert", rest, ["obj", "values", "axis"]);
  const [array, axis] = alongOrFlat(arr, given.axis);
  const { shape } = array.layout;
  const length = shape[axis];
  const at = toOnePlace(given.obj, length);
  if (at !== undefined && isScalar(given.values)) {
    const added = broadcastTo(toArray(given.values, array.dtype), replaced(shape, axis, 1));
    return concatenate([sliceOf(array, axis, 0, at), added, sliceOf(array, axis, at)], axis);
  }
  const asked = toPlaces(given.obj, length);
  if (asked.ndim > 1) {
    throw new ValueError("insert() takes one position or a vector of them");
  }
  if (isAny(op.greater(op.absolute(asked), length))) {
    throw new IndexError(`a position is out of bounds for axis ${axis} with size ${length}`);
  }
  let places = flattened(either(op.less(asked, 0), op.add(asked, length), asked));
  let values = toArray(given.values, array.dtype);
  if (places.size === 1) {
    values = withRank(values, array.ndim);
    values = asked.ndim === 0 ? moveaxis(values, 0, axis) : values;
    places = broadcastTo(places, [values.layout.shape[axis]]);
  }

  // Each new element is pushed along by those that go in before it.
  places = op.add(places, sortedPositions(sortedPositions(places, 0), 0));
  const result = allocateArray(replaced(shape, axis, length + places.size), array.dtype);
  const isOld = filled([length + places.size], true, bool);
  setItem(isOld, [places], false);
  setItem(result, indexAlong(axis, places), values);
  setItem(result, indexAlong(axis, isOld), array);
  return result;
}

/**
 * Copies `src` into `dst`, broadcasting it, and with `where` only where that is true.
 * @example np.copyto(np.zeros(3), [1, 2, 3])
 */
export function copyto(
  dst: NDArray,
  src: ArrayLike,
  ...rest: Rest<[casting: Casting, where: ArrayLike], { casting?: Casting; where?: ArrayLike }>
): void;
export function copyto(dst: unknown, ...rest: unknown[]): void {
  const given = bind("copyto", rest, ["src", "casting", "where"]);
  const target = toTarget("copyto", dst);
  const casting = toChoice(given.casting, "casting", CASTINGS, "same_kind");
  const { values, types } = classify([given.src], !isInexact(target.dtype));
  const needsIntegers = isInteger(target.dtype) && casting === "same_kind";
  const source = needsIntegers
    ? asIntegers(`copyto() into ${target.dtype}`, values[0], target.dtype)
    : values[0];
  const from = source instanceof NDArray ? source.dtype : promote([target.dtype, types[0]]);
  checkCast("the source", from, target.dtype, casting);
  const mask = toMask(given.where);
  assignValue(target, mask === null ? source : either(mask, toArray(source, target.dtype), target));
}
