/** Finds the true elements of an array. */

import { bool, int64 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { NDArray } from "../../engine/ndarray.js";
import { perform } from "../../engine/primitives.js";
import { reduceAll } from "../../engine/reduce.js";
import { materializeAll } from "../../engine/scheduler.js";
import { packedAs } from "../../engine/transfer.js";
import type { ArrayLike } from "../../engine/types.js";
import { allocateArray, memoriesOf, operandsOf } from "../../engine/values.js";
import { toArray } from "../creation/convert.js";
import { applyUfunc } from "../elementwise/ufunc.js";
import { plannedPositions } from "../plans/counting.js";

/** The `values`, or else the flat positions, where `mask` is true. Both are of one size, and packed from the start of their memory. */
export function compacted(mask: NDArray, values: NDArray | null): NDArray {
  const dtype = values?.dtype ?? int64;
  const count = mask.size;
  if (count === 0) {
    return allocateArray([0], dtype);
  }
  // Computing the mask first saves computing it once to count and again to compact.
  const inputs = values === null ? [mask] : [mask, values];
  materializeAll(inputs.map(({ storage }) => storage));
  operandsOf(mask);
  const found = Number(reduceAll(mask, "add", int64));
  const result = allocateArray([found], dtype);
  const [output, flags, kept = null] = memoriesOf(result, ...inputs);
  perform("compact", { dtype, count, found, mask: flags, values: kept, output });
  return result;
}

/**
 * The positions of the non-zero elements in the flattened array.
 * @example np.flatnonzero([0, 3, 0, 5])
 */
export function flatnonzero(a: ArrayLike): NDArray<"int64">;
export function flatnonzero(a: unknown): NDArray {
  return plannedPositions(a) ?? compacted(packedAs(toArray(a), bool), null);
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
