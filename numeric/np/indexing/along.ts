/** Views and selections along one axis, for the library's own use. */

import type { DType } from "../../base/dtype.js";
import { float64, int64 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { permuted } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { allAxes, formatShape, replaced } from "../../base/shape.js";
import { isNone, toAxis } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { readElements } from "../../engine/transfer.js";
import { toArray } from "../creation/convert.js";
import { counting, isAny, op } from "../elementwise/op.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { getItem } from "./access.js";
import { Slice } from "./slices.js";

/** `count` elements of an axis from `start`, which must all exist. */
export function stretchOf(
  array: NDArray,
  axis: number,
  start: number,
  count: number,
  step = 1,
): NDArray {
  const { shape, strides, offset } = array.layout;
  return array.viewAs({
    shape: replaced(shape, axis, count),
    strides: replaced(strides, axis, strides[axis] * step),
    offset: count === 0 ? offset : offset + start * strides[axis],
  });
}

/** What Python spells `start:stop` on one axis. */
export function sliceOf(
  array: NDArray,
  axis: number,
  start: number | null,
  stop: number | null = null,
): NDArray {
  return stretchOf(array, axis, ...new Slice(start, stop, 1).resolve(array.layout.shape[axis]));
}

export function withoutAxis(array: NDArray, axis: number): NDArray {
  return array.viewAs(permuted(array.layout, allAxes(array.ndim).toSpliced(axis, 1)));
}

/** The view at one position of an axis, which it lacks. */
export function planeOf(array: NDArray, axis: number, position: number): NDArray {
  return withoutAxis(stretchOf(array, axis, position, 1), axis);
}

export function flipped(array: NDArray, axis: number): NDArray {
  const length = array.layout.shape[axis];
  return stretchOf(array, axis, length - 1, length, -1);
}

/** A vector laid along one axis of `rank`, so that it broadcasts. */
export function laidAlong(vector: NDArray, axis: number, rank: number): NDArray {
  return reshapeTo(
    vector,
    allAxes(rank).map((at) => (at === axis ? vector.size : 1)),
  );
}

export function flattened(array: NDArray): NDArray {
  return array.ndim === 1 ? array : reshapeTo(array, [array.size]);
}

/** The array and the axis that an `axis` argument names. Null names the flattened array's. */
export function alongOrFlat(a: unknown, axis: unknown): [array: NDArray, axis: number] {
  const array = toArray(a);
  return isNone(axis) || array.ndim === 0
    ? [flattened(array), toAxis(axis ?? 0, 1)]
    : [array, toAxis(axis, array.ndim)];
}

export function indexAlong(axis: number, positions: NDArray): unknown[] {
  return [...new Array<string>(axis).fill(":"), positions, "..."];
}

/** Picks positions on an axis, or the places where a mask over it is true. */
export function takenAlong(array: NDArray, positions: NDArray, axis: number): NDArray {
  return getItem(array, indexAlong(axis, positions)) as NDArray;
}

/** The index that pairs each line of `positions` with the same line of an array of `shape`. */
export function indexByLine(shape: Shape, positions: NDArray, axis: number): NDArray[] {
  return shape.map((extent, at) =>
    at === axis ? positions : laidAlong(counting(extent), at, shape.length),
  );
}

export function takenByLine(array: NDArray, positions: NDArray, axis: number): NDArray {
  return getItem(array, indexByLine(array.layout.shape, positions, axis)) as NDArray;
}

/**
 * An argument that must hold whole numbers, as int64. A list of numbers is float64, so floats
 * may.
 */
export function toPositions(value: unknown, what: string): NDArray {
  const array = toArray(value);
  const { kind } = array.dtype;
  if (
    kind === "c" ||
    (kind === "f" && isAny(op.not_equal(op.subtract(array, op.floor(array)), 0)))
  ) {
    throw new TypeError(`${what} must hold whole numbers`);
  }
  return toArray(array, int64);
}

export function isAnyOutside(positions: NDArray, length: number): boolean {
  return isAny(op.bitwise_or(op.less(positions, 0), op.greater_equal(positions, length)));
}

export function toVector(value: unknown, what: string, dtype: DType | null = null): NDArray {
  const array = toArray(value, dtype);
  if (array.ndim !== 1) {
    throw new ValueError(
      `${what} must be a vector, not of shape ${formatShape(array.layout.shape)}`,
    );
  }
  return array;
}

/** The elements of a small real array. */
export function numbersOf(value: unknown): number[] {
  return readElements(toArray(value, float64)) as number[];
}
