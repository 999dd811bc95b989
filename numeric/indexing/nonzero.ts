/** Finds the true elements of an array. */

import { bool, int64 } from "../core/dtype.js";
import { ValueError } from "../core/errors.js";
import type { NDArray } from "../core/ndarray.js";
import { reduceAll } from "../core/reduce.js";
import { packedAs } from "../core/transfer.js";
import type { ArrayLike } from "../core/types.js";
import { allocateArray, operandsOf, runPrimitive } from "../core/values.js";
import { toArray } from "../creation/convert.js";
import { applyUfunc } from "../elementwise/ufunc.js";

/**
 * The positions of the non-zero elements in the flattened array.
 * @example np.flatnonzero([0, 3, 0, 5])
 */
export function flatnonzero(a: ArrayLike): NDArray<"int64">;
export function flatnonzero(a: unknown): NDArray {
  const mask = packedAs(toArray(a), bool);
  if (mask.size === 0) {
    return allocateArray([0], int64);
  }
  // Computing the mask first saves computing it once to count and again to compact.
  operandsOf(mask);
  const found = Number(reduceAll(mask, "add", int64));
  const positions = allocateArray([found], int64);
  runPrimitive(
    { kind: "kernel", name: "nonzero", elements: mask.size, operations: mask.size },
    [mask, positions],
    (backend, [input, output]) => backend.compact(input, mask.size, output, found),
  );
  return positions;
}

/**
 * The coordinates of the non-zero elements, as one array for each axis.
 * @example np.nonzero([[0, 3], [5, 0]])
 */
export function nonzero(a: ArrayLike): NDArray<"int64">[];
export function nonzero(a: unknown): NDArray[] {
  const array = toArray(a);
  if (array.ndim === 0) {
    throw new ValueError("nonzero() needs an array with at least one axis");
  }
  let rest: NDArray = flatnonzero(array);
  const coordinates: NDArray[] = [];
  for (let axis = array.ndim - 1; axis > 0; axis--) {
    const extent = array.layout.shape[axis];
    coordinates.unshift(applyUfunc("remainder", [rest, extent]));
    rest = applyUfunc("floor_divide", [rest, extent]);
  }
  return [rest, ...coordinates];
}
