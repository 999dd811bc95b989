/** Views with the axes in another order. */

import { ValueError } from "../../base/errors.js";
import { permuted } from "../../base/layout.js";
import { allAxes } from "../../base/shape.js";
import {
  type Axes,
  bind,
  isNone,
  type NumberLike,
  type ShapeLike,
  toAxes,
  toAxis,
  toIntegers,
} from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, DTypeOf } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { reversedAxes } from "./reshape.js";

/**
 * A view with the axes reversed, or in the order given.
 * @example np.transpose(np.zeros([2, 3, 4]), [1, 0, 2])
 */
export function transpose<T extends ArrayLike>(
  a: T,
  axes?: Axes | { axes?: Axes },
): NDArray<DTypeOf<T>>;
export function transpose(a: unknown, ...rest: unknown[]): NDArray {
  const { axes } = bind("transpose", rest, ["axes"]);
  const array = toArray(a);
  if (isNone(axes)) {
    return reversedAxes(array);
  }
  const order = toIntegers(axes, "an axis");
  if (order.length !== array.ndim) {
    throw new ValueError(
      `axes [${order.join(", ")}] do not match an array of dimension ${array.ndim}`,
    );
  }
  return array.viewAs(permuted(array.layout, toAxes(order, array.ndim)));
}
export { transpose as permute_dims };

/**
 * A view with two axes exchanged.
 * @example np.swapaxes(np.zeros([2, 3, 4]), 0, 2)
 */
export function swapaxes<T extends ArrayLike>(
  a: T,
  axis1: NumberLike,
  axis2: NumberLike,
): NDArray<DTypeOf<T>>;
export function swapaxes(a: unknown, ...rest: unknown[]): NDArray {
  const { axis1, axis2 } = bind("swapaxes", rest, ["axis1", "axis2"]);
  const array = toArray(a);
  const [first, second] = [toAxis(axis1, array.ndim), toAxis(axis2, array.ndim)];
  const order = allAxes(array.ndim);
  order[first] = second;
  order[second] = first;
  return array.viewAs(permuted(array.layout, order));
}

/**
 * A view with the last two axes exchanged, which transposes each matrix of a stack.
 * @example np.matrix_transpose(np.zeros([5, 2, 3]))
 */
export function matrix_transpose<T extends ArrayLike>(x: T): NDArray<DTypeOf<T>>;
export function matrix_transpose(x: unknown): NDArray {
  const array = toArray(x);
  if (array.ndim < 2) {
    throw new ValueError(`a matrix transpose needs at least 2 dimensions, not ${array.ndim}`);
  }
  return swapaxes(array, -1, -2);
}

/**
 * A view with some axes moved, and the others in their old order.
 * @example np.moveaxis(np.zeros([2, 3, 4]), 0, -1)
 */
export function moveaxis<T extends ArrayLike>(
  a: T,
  source: ShapeLike,
  destination: ShapeLike,
): NDArray<DTypeOf<T>>;
export function moveaxis(a: unknown, ...rest: unknown[]): NDArray {
  const given = bind("moveaxis", rest, ["source", "destination"]);
  const array = toArray(a);
  const [from, to] = [given.source, given.destination].map((axes) =>
    toAxes(toIntegers(axes, "an axis"), array.ndim),
  );
  if (from.length !== to.length) {
    throw new ValueError(`source has ${from.length} axes, but destination has ${to.length}`);
  }
  const others = allAxes(array.ndim).filter((axis) => !from.includes(axis));
  let next = 0;
  const order = allAxes(array.ndim).map((axis) =>
    to.includes(axis) ? from[to.indexOf(axis)] : others[next++],
  );
  return array.viewAs(permuted(array.layout, order));
}
