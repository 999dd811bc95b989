/** The types of the options that reductions share. */

import type { DTypeLike, DTypeSpelling } from "../../base/dtype.js";
import type { Scalar } from "../../base/scalar.js";
import type { Axes, Flag, Rest } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike } from "../../engine/types.js";

export interface ReduceOptions<Axis = Axes> {
  /** The axis or axes to reduce; all by default. */
  axis?: Axis;
  out?: NDArray | null;
  /** True keeps the reduced axes at length 1, so that the result broadcasts against the input. */
  keepdims?: Flag;
}
export interface Masked {
  /** Only the elements where this is true count. */
  where?: ArrayLike;
}
export interface Typed<D extends DTypeSpelling> {
  /** The dtype to accumulate in. */
  dtype?: DTypeLike<D> | null;
}
export type PlainRest<Options, More extends unknown[] = []> = Rest<
  [axis: Axes, out: NDArray | null, keepdims: Flag, ...More],
  Options
>;
export type TypedRest<D extends DTypeSpelling, Options, More extends unknown[]> = Rest<
  [axis: Axes, dtype: DTypeLike<D> | null, out: NDArray | null, ...More],
  Options
>;

export interface Started {
  /** A value that takes part besides the elements. */
  initial?: Scalar | NDArray;
}

export type StartAndMask = [initial: Scalar | NDArray, where: ArrayLike];

export type TotalRest<D extends DTypeSpelling> = TypedRest<
  D,
  ReduceOptions & Masked & Started & Typed<D>,
  [keepdims: Flag, ...StartAndMask]
>;
