/** Gives arrays more axes: by adding them, by broadcasting, or as sliding windows. */

import { ValueError } from "../../base/errors.js";
import { allAxes, broadcastShapes, sameShape } from "../../base/shape.js";
import type { Axes, Flag, Rest, ShapeLike } from "../../engine/arguments.js";
import { bind, isNone, toAxisList, toFlag, toShape } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, Same } from "../../engine/types.js";
import { checkSpan } from "../../engine/values.js";
import { toArray } from "../creation/convert.js";
import { shapeOf } from "../elementwise/operands.js";
import { broadcastTo, reshapeTo } from "./reshape.js";

export function withRank(array: NDArray, rank: number): NDArray {
  const { shape } = array.layout;
  return shape.length >= rank
    ? array
    : reshapeTo(array, [...new Array<number>(rank - shape.length).fill(1), ...shape]);
}

export function withDepth(array: NDArray): NDArray {
  return array.ndim >= 3 ? array : reshapeTo(array, [...withRank(array, 2).layout.shape, 1]);
}

type Each<T extends ArrayLike[]> = { [Position in keyof T]: Same<T[Position]> };

interface Widener {
  <T extends ArrayLike>(array: T): Same<T>;
  <T extends ArrayLike[]>(...arrays: T): Each<T>;
}

function widener(widen: (array: NDArray) => NDArray): Widener {
  return ((...given: unknown[]) => {
    const arrays = given.map((value) => widen(toArray(value)));
    return arrays.length === 1 ? arrays[0] : arrays;
  }) as Widener;
}

/**
 * A view with at least one axis. Several arguments give a list.
 * @example np.atleast_1d(5)
 */
export const atleast_1d: Widener = widener((array) => withRank(array, 1));

/**
 * A view with at least two axes; a vector becomes a row.
 * @example np.atleast_2d([1, 2])
 */
export const atleast_2d: Widener = widener((array) => withRank(array, 2));

/**
 * A view with at least three axes; a matrix gains a last one.
 * @example np.atleast_3d([1, 2])
 */
export const atleast_3d: Widener = widener(withDepth);

/**
 * The shape that several shapes broadcast to.
 * @example np.broadcast_shapes([3, 1], [4])
 */
export function broadcast_shapes(...shapes: ShapeLike[]): number[] {
  return [...broadcastShapes(shapes.map(toShape))];
}

/**
 * Views of several arrays in their common shape. Those that had to be repeated are read-only.
 * @example const [a, b] = np.broadcast_arrays([[1], [2]], [10, 20, 30])
 */
export function broadcast_arrays<T extends ArrayLike[]>(...arrays: T): Each<T>;
export function broadcast_arrays(...given: unknown[]): NDArray[] {
  const arrays = given.map((value) => toArray(value));
  const shape = shapeOf(arrays);
  return arrays.map((array) =>
    sameShape(array.layout.shape, shape) ? array : broadcastTo(array, shape),
  );
}

/**
 * A view of every window of a shape, with the window's axes last. It is read-only unless
 * `writeable`.
 * @example np.lib.stride_tricks.sliding_window_view(np.arange(5), 3)
 */
export function sliding_window_view<T extends ArrayLike>(
  x: T,
  window_shape: ShapeLike,
  ...rest: Rest<[axis: Axes], { axis?: Axes; writeable?: Flag }>
): Same<T>;
export function sliding_window_view(x: unknown, ...rest: unknown[]): NDArray {
  const given = bind("sliding_window_view", rest, ["window_shape", "axis"], ["writeable"]);
  const array = toArray(x);
  const window = toShape(given.window_shape);
  const axes = isNone(given.axis) ? allAxes(array.ndim) : toAxisList(given.axis, array.ndim);
  if (axes.length !== window.length) {
    throw new ValueError(`the window has ${window.length} lengths for ${axes.length} axes`);
  }
  const { shape, strides } = array;
  axes.forEach((axis, at) => {
    if (shape[axis] < window[at]) {
      throw new ValueError(`a window of ${window[at]} does not fit in an axis of ${shape[axis]}`);
    }
    shape[axis] -= window[at] - 1;
    shape.push(window[at]);
    strides.push(strides[axis]);
  });
  checkSpan(shape, array.dtype);
  return array.viewAs(
    { shape, strides, offset: array.layout.offset },
    array.dtype,
    array.writeable && toFlag(given.writeable, "writeable", false),
  );
}
