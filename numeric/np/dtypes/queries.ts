/** Questions about a value that need none of its elements. */

import { isScalar } from "../../base/scalar.js";
import { sizeOf } from "../../base/shape.js";
import type { Axes } from "../../engine/arguments.js";
import { bind, toAxes } from "../../engine/arguments.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";

/**
 * The number of axes.
 * @example np.ndim([[1, 2]])
 */
export function ndim(a: ArrayLike): number {
  return toArray(a).ndim;
}

/**
 * The length of each axis.
 * @example np.shape([[1, 2]])
 */
export function shape(a: ArrayLike): number[] {
  return toArray(a).shape;
}

/**
 * The number of elements, in all or along some axes.
 * @example np.size([[1, 2]])
 */
export function size(a: ArrayLike, axis?: Axes | { axis?: Axes }): number {
  const extents = toArray(a).layout.shape;
  return sizeOf(
    toAxes(bind("size", [axis], ["axis"]).axis, extents.length).map((at) => extents[at]),
  );
}

/**
 * Whether a value is a single number, boolean or string. A 0-d array is not.
 * @example np.isscalar(3)
 */
export function isscalar(element: unknown): boolean {
  return isScalar(element) || typeof element === "string";
}

/**
 * Whether the dtype is complex, whatever the values.
 * @example np.iscomplexobj([np.complex(1, 0)])
 */
export function iscomplexobj(x: ArrayLike): boolean {
  return toArray(x).dtype.kind === "c";
}

/**
 * Whether the dtype is not complex.
 * @example np.isrealobj([1, 2])
 */
export function isrealobj(x: ArrayLike): boolean {
  return !iscomplexobj(x);
}
