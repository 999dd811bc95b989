/** Reverses, turns and rolls. */

import { ValueError } from "../../base/errors.js";
import { allAxes, broadcastShapes } from "../../base/shape.js";
import type { Axes, NumberLike, Rest, ShapeLike } from "../../engine/arguments.js";
import {
  bind,
  isNone,
  type NumberList,
  toAxes,
  toAxis,
  toAxisList,
  toInteger,
  toIntegers,
} from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike, Same } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { flattened, flipped, sliceOf } from "../indexing/along.js";
import { concatenate } from "./join.js";
import { reshapeTo } from "./reshape.js";
import { moveaxis, swapaxes } from "./transpose.js";

/**
 * A view with the order reversed along every axis, or those named.
 * @example np.flip([[1, 2], [3, 4]], 1)
 */
export function flip<T extends ArrayLike>(m: T, axis?: Axes | { axis?: Axes }): Same<T>;
export function flip(m: unknown, ...rest: unknown[]): NDArray {
  const array = toArray(m);
  return toAxes(bind("flip", rest, ["axis"]).axis, array.ndim).reduce(
    (view, axis) => flipped(view, axis),
    array.viewAs(array.layout),
  );
}

/**
 * A view with the columns reversed.
 * @example np.fliplr([[1, 2], [3, 4]])
 */
export function fliplr<T extends ArrayLike>(m: T): Same<T> {
  return flip(m, 1);
}

/**
 * A view with the rows reversed.
 * @example np.flipud([[1, 2], [3, 4]])
 */
export function flipud<T extends ArrayLike>(m: T): Same<T> {
  return flip(m, 0);
}

/**
 * A view turned by `k` quarter turns, from the first of two axes toward the second.
 * @example np.rot90([[1, 2], [3, 4]])
 */
export function rot90<T extends ArrayLike>(
  m: T,
  ...rest: Rest<[k: NumberLike, axes: NumberList], { k?: NumberLike; axes?: NumberList }>
): Same<T>;
export function rot90(m: unknown, ...rest: unknown[]): NDArray {
  const given = bind("rot90", rest, ["k", "axes"]);
  const array = toArray(m);
  const axes = toAxes(given.axes ?? [0, 1], array.ndim);
  if (axes.length !== 2) {
    throw new ValueError(`rot90() needs two axes, not ${axes.length}`);
  }
  const turns = ((toInteger(given.k ?? 1, "k") % 4) + 4) % 4;
  const mirrored = flip(array, [[], [axes[1]], axes, [axes[0]]][turns]);
  return turns % 2 === 0 ? mirrored : swapaxes(mirrored, axes[0], axes[1]);
}

export function rolled(array: NDArray, axis: number, shift: number): NDArray {
  const length = array.layout.shape[axis];
  const cut = length === 0 ? 0 : ((-shift % length) + length) % length;
  return concatenate([sliceOf(array, axis, cut), sliceOf(array, axis, 0, cut)], axis);
}

/**
 * Shifts elements along axes, bringing those that fall off one end back at the other. Without an
 * axis, it rolls the flattened array.
 * @example np.roll([1, 2, 3, 4], 1)
 */
export function roll<T extends ArrayLike>(
  a: T,
  shift: ShapeLike,
  axis?: Axes | { axis?: Axes },
): Same<T>;
export function roll(a: unknown, ...rest: unknown[]): NDArray {
  const given = bind("roll", rest, ["shift", "axis"]);
  const array = toArray(a);
  // Any length divides the size, and a bigint may have more digits than a number holds.
  const reduced = (shift: unknown): unknown =>
    typeof shift === "bigint" ? shift % BigInt(array.size || 1) : shift;
  const shifts = toIntegers(
    Array.isArray(given.shift) ? given.shift.map(reduced) : reduced(given.shift),
    "a shift",
  );
  if (isNone(given.axis)) {
    return reshapeTo(roll(flattened(array), shifts, 0), array.layout.shape);
  }
  const axes = toAxisList(given.axis, array.ndim);
  const [count] = broadcastShapes([[shifts.length], [axes.length]]);
  const result = allAxes(count).reduce(
    (values, at) => rolled(values, axes[at % axes.length], shifts[at % shifts.length]),
    array,
  );
  return count === 0 ? copyOf(array) : result;
}

/**
 * A view with one axis moved to lie before the axis `start`. `moveaxis` is plainer.
 * @example np.rollaxis(np.zeros([2, 3, 4]), 2)
 */
export function rollaxis<T extends ArrayLike>(
  a: T,
  axis: NumberLike,
  start?: NumberLike | { start?: NumberLike },
): Same<T>;
export function rollaxis(a: unknown, ...rest: unknown[]): NDArray {
  const given = bind("rollaxis", rest, ["axis", "start"]);
  const array = toArray(a);
  const axis = toAxis(given.axis, array.ndim);
  const start = given.start === array.ndim ? array.ndim : toAxis(given.start ?? 0, array.ndim);
  return moveaxis(array, axis, axis < start ? start - 1 : start);
}
