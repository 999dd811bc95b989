/** Functions that change chosen elements in place. */

import { bool } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { reshaped } from "../../base/layout.js";
import { checkCast } from "../../base/promotion.js";
import { bind, type Flag, type NumberLike, toAxis, toFlag } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { arange } from "../creation/ranges.js";
import { toTarget } from "../elementwise/output.js";
import { either } from "../elementwise/selection.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { cycled } from "../manipulation/tiling.js";
import { assignValue, setItem } from "./access.js";
import { flattened, indexByLine, toPositions, toVector } from "./along.js";
import { checkCubic } from "./coordinates.js";
import { flatnonzero } from "./nonzero.js";
import type { Mode } from "./take.js";
import { linePositions, withinAxis } from "./take.js";

/** Assigns at positions of the flattened array, whatever its strides. */
export function setFlat(target: NDArray, index: unknown, values: unknown): void {
  const layout = reshaped(target.layout, [target.size], target.itemsize);
  const flat = layout === null ? flattened(target) : target.viewAs(layout);
  setItem(flat, [index], values);
  if (layout === null) {
    assignValue(target, reshapeTo(flat, target.layout.shape));
  }
}

/**
 * Assigns values, repeated as needed, at positions of the flattened array.
 * @example np.put(np.zeros(4), [0, 2], [7, 8])
 */
export function put(a: NDArray, ind: ArrayLike, v: ArrayLike, mode?: Mode | { mode?: Mode }): void;
export function put(a: unknown, ...rest: unknown[]): void {
  const given = bind("put", rest, ["ind", "v", "mode"]);
  const target = toTarget("put", a);
  const positions = withinAxis(flattened(toPositions(given.ind, "ind")), target.size, given.mode);
  const values = flattened(toArray(given.v, target.dtype));
  if (values.size > 0) {
    setFlat(target, positions, cycled(values, positions.size));
  }
}

/**
 * Assigns into each line along an axis at that line's own positions.
 * @example np.put_along_axis(np.zeros([2, 2]), [[1], [0]], 9, 1)
 */
export function put_along_axis(
  arr: NDArray,
  indices: ArrayLike,
  values: ArrayLike,
  axis: NumberLike | null | { axis: NumberLike | null },
): void;
export function put_along_axis(arr: unknown, ...rest: unknown[]): void {
  const { indices, values, axis } = bind("put_along_axis", rest, ["indices", "values", "axis"]);
  const target = toTarget("put_along_axis", arr);
  if (axis === null) {
    setFlat(target, toVector(indices, "indices without an axis"), values);
  } else {
    setItem(
      target,
      indexByLine(target.layout.shape, linePositions(target, indices), toAxis(axis, target.ndim)),
      values,
    );
  }
}

function maskFor(name: string, target: NDArray, mask: unknown): NDArray {
  const flags = toArray(mask, bool);
  if (flags.size !== target.size) {
    throw new ValueError(
      `${name}() has a mask of ${flags.size} elements for an array of ${target.size}`,
    );
  }
  return reshapeTo(flags, target.layout.shape);
}

/**
 * Where a mask is true, assigns the value at the same flat position, with `values` repeated as
 * needed.
 * @example np.putmask(np.zeros(3), [true, false, true], [1, 2, 3])
 */
export function putmask(a: NDArray, mask: ArrayLike, values: ArrayLike): void {
  const target = toTarget("putmask", a);
  const flags = maskFor("putmask", target, mask);
  if (values instanceof NDArray) {
    checkCast("the values", values.dtype, target.dtype, "safe");
  }
  const vector = flattened(toArray(values, target.dtype));
  if (vector.size > 0) {
    assignValue(
      target,
      either(flags, reshapeTo(cycled(vector, target.size), target.layout.shape), target),
    );
  }
}

/**
 * Assigns `vals` in turn, repeated as needed, to the places where a mask is true.
 * @example np.place(np.zeros(3), [true, false, true], [1, 2])
 */
export function place(arr: NDArray, mask: ArrayLike, vals: ArrayLike): void {
  const target = toTarget("place", arr);
  const positions = flatnonzero(maskFor("place", target, mask));
  if (toArray(vals).size === 0 && positions.size > 0) {
    throw new ValueError("place() has no values to insert");
  }
  put(target, positions, vals);
}

/**
 * Assigns to the main diagonal. With `wrap`, a tall matrix's diagonal starts again after a gap.
 * @example np.fill_diagonal(np.zeros([3, 3]), 5)
 */
export function fill_diagonal(a: NDArray, val: ArrayLike, wrap?: Flag | { wrap?: Flag }): void;
export function fill_diagonal(a: unknown, ...rest: unknown[]): void {
  const given = bind("fill_diagonal", rest, ["val", "wrap"]);
  const target = toTarget("fill_diagonal", a);
  const { shape, strides, offset } = target.layout;
  if (shape.length !== 2) {
    checkCubic(shape);
  }
  const values = flattened(toArray(given.val, target.dtype));
  if (shape.length === 2 && toFlag(given.wrap, "wrap", false)) {
    put(target, arange(0, target.size, shape[1] + 1), values);
  } else if (values.size > 0) {
    const line = target.viewAs({
      shape: [Math.min(...shape)],
      strides: [strides.reduce((a, b) => a + b)],
      offset,
    });
    assignValue(line, values.size === 1 ? values : cycled(values, line.size));
  }
}
