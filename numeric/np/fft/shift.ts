/** Moves the zero frequency to the middle of a spectrum, and back. */

import { allAxes } from "../../base/shape.js";
import { type Axes, bind, isNone, toAxisList } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, DTypeOf } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { rolled } from "../manipulation/rearrange.js";

type Along = Axes | { axes?: Axes };

function rotated(
  name: string,
  x: unknown,
  rest: unknown[],
  half: (length: number) => number,
): NDArray {
  const array = toArray(x);
  const { axes } = bind(name, rest, ["axes"]);
  const chosen = isNone(axes) ? allAxes(array.ndim) : toAxisList(axes, array.ndim);
  return chosen.reduce(
    (values, axis) => rolled(values, axis, -half(array.shape[axis] / 2)),
    array.copy(),
  );
}

/**
 * Puts the zero frequency in the middle, along some axes or all.
 * @example np.fft.fftshift(np.fft.fftfreq(5))
 */
export function fftshift<T extends ArrayLike>(x: T, axes?: Along): NDArray<DTypeOf<T>>;
export function fftshift(x: unknown, ...rest: unknown[]): NDArray {
  return rotated("fftshift", x, rest, Math.ceil);
}

/**
 * Undoes `fftshift`.
 * @example np.fft.ifftshift([-2, -1, 0, 1, 2])
 */
export function ifftshift<T extends ArrayLike>(x: T, axes?: Along): NDArray<DTypeOf<T>>;
export function ifftshift(x: unknown, ...rest: unknown[]): NDArray {
  return rotated("ifftshift", x, rest, Math.floor);
}
