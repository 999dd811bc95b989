/** Gives an array another shape, as a view wherever strides can express it. */

import { ValueError } from "../../base/errors.js";
import { broadcastStrides, isPacked, packedLayout, permuted, reshaped } from "../../base/layout.js";
import {
  allAxes,
  broadcastsTo,
  checkRank,
  formatShape,
  type Shape,
  sizeOf,
} from "../../base/shape.js";
import {
  type Axes,
  bind,
  type Flag,
  isNone,
  type ShapeLike,
  toAxes,
  toFlag,
  toIntegers,
  toShape,
} from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf } from "../../engine/types.js";
import { checkSpan } from "../../engine/values.js";
import { toArray } from "../creation/convert.js";
import type { Order } from "../creation/order.js";
import { isColumnMajor, toOrder } from "../creation/order.js";

/** For a shape with the array's size. */
export function reshapeTo(array: NDArray, shape: Shape): NDArray {
  const layout = reshaped(array.layout, shape, array.itemsize);
  return layout === null
    ? copyOf(array).viewAs(packedLayout(shape, array.itemsize))
    : array.viewAs(layout);
}

export function reversedAxes(array: NDArray): NDArray {
  return array.viewAs(permuted(array.layout, allAxes(array.ndim).reverse()));
}

export function broadcastTo(array: NDArray, shape: Shape): NDArray {
  const { layout, dtype } = array;
  if (!broadcastsTo(layout.shape, shape)) {
    const [from, to] = [layout.shape, shape].map(formatShape);
    throw new ValueError(`cannot broadcast an array of shape ${from} to shape ${to}`);
  }
  checkSpan(shape, dtype);
  const strides = broadcastStrides(layout, shape);
  return array.viewAs({ shape, strides, offset: layout.offset }, dtype, false);
}

function resolveShape(wanted: unknown, array: NDArray): Shape {
  const shape = toIntegers(wanted, "a dimension");
  checkRank(shape.length);
  const known = shape.filter((extent) => extent >= 0);
  if (known.length < shape.length - 1) {
    throw new ValueError(`only one dimension can be unknown, not as in ${formatShape(shape)}`);
  }
  const resolved = shape.map((extent) => (extent < 0 ? array.size / sizeOf(known) : extent));
  if (!resolved.every(Number.isInteger) || sizeOf(resolved) !== array.size) {
    throw new ValueError(
      `cannot reshape array of size ${array.size} into shape ${formatShape(shape)}`,
    );
  }
  checkSpan(resolved, array.dtype);
  return resolved;
}

export interface ReshapeOptions {
  order?: Order;
  copy?: Flag | null;
}

/**
 * The same elements under another shape. One dimension may be -1, to be worked out.
 * @example np.reshape(np.arange(6), [2, -1])
 */
export function reshape<T extends ArrayLike>(
  a: T,
  shape: ShapeLike,
  order?: Order | ReshapeOptions,
): NDArray<DTypeOf<T>>;
export function reshape(a: unknown, ...rest: unknown[]): NDArray {
  const given = bind("reshape", rest, ["shape", "order"], ["copy"]);
  const array = toArray(a);
  const shape = resolveShape(given.shape, array);
  const source = toFlag(given.copy, "copy", false) ? copyOf(array) : array;
  const result = isColumnMajor(given.order, array)
    ? reversedAxes(reshapeTo(reversedAxes(source), [...shape].reverse()))
    : reshapeTo(source, shape);
  if (!toFlag(given.copy, "copy", true) && result.storage !== array.storage) {
    throw new ValueError("unable to avoid a copy while reshaping the array, and copy is false");
  }
  return result;
}

/**
 * The elements along one axis: a view if they are already in that order, and otherwise a copy.
 * @example np.ravel([[1, 2], [3, 4]])
 */
export function ravel<T extends ArrayLike>(
  a: T,
  order?: Order | { order?: Order },
): NDArray<DTypeOf<T>>;
export function ravel(a: unknown, ...rest: unknown[]): NDArray {
  const { order } = bind("ravel", rest, ["order"]);
  let array = toArray(a);
  if (toOrder(order) === "K") {
    const distances = array.layout.strides.map(Math.abs);
    array = array.viewAs(
      permuted(
        array.layout,
        allAxes(array.ndim).sort((x, y) => distances[y] - distances[x]),
      ),
    );
  } else if (isColumnMajor(order, array)) {
    array = reversedAxes(array);
  }
  return reshapeTo(isPacked(array.layout, array.itemsize) ? array : copyOf(array), [array.size]);
}

/**
 * A view without the axes of length 1, or without those named.
 * @example np.squeeze(np.zeros([1, 3, 1]))
 */
export function squeeze<T extends ArrayLike>(
  a: T,
  axis?: Axes | { axis?: Axes },
): NDArray<DTypeOf<T>>;
export function squeeze(a: unknown, ...rest: unknown[]): NDArray {
  const { axis } = bind("squeeze", rest, ["axis"]);
  const array = toArray(a);
  const { shape } = array.layout;
  const axes = toAxes(axis, array.ndim);
  const long = axes.find((at) => shape[at] !== 1);
  if (!isNone(axis) && long !== undefined) {
    throw new ValueError(`cannot squeeze out axis ${long}, whose length is ${shape[long]}`);
  }
  const kept = allAxes(array.ndim).filter((at) => shape[at] !== 1 || !axes.includes(at));
  return array.viewAs(permuted(array.layout, kept));
}

/**
 * A view with new axes of length 1 at the given positions.
 * @example np.expand_dims([1, 2, 3], 1)
 */
export function expand_dims<T extends ArrayLike>(
  a: T,
  axis: ShapeLike | { axis: ShapeLike },
): NDArray<DTypeOf<T>>;
export function expand_dims(a: unknown, ...rest: unknown[]): NDArray {
  const added = toIntegers(bind("expand_dims", rest, ["axis"]).axis, "an axis");
  const array = toArray(a);
  const rank = array.ndim + added.length;
  checkRank(rank);
  const axes = toAxes(added, rank);
  let next = 0;
  const shape = allAxes(rank).map((axis) => (axes.includes(axis) ? 1 : array.layout.shape[next++]));
  return reshapeTo(array, shape);
}

/**
 * A read-only view that repeats the array over a larger shape.
 * @example np.broadcast_to([1, 2, 3], [2, 3])
 */
export function broadcast_to<T extends ArrayLike>(array: T, shape: ShapeLike): NDArray<DTypeOf<T>>;
export function broadcast_to(array: unknown, ...rest: unknown[]): NDArray {
  return broadcastTo(toArray(array), toShape(bind("broadcast_to", rest, ["shape"]).shape));
}
