/** What all reductions share: their axes and the shape of their result. */

import { type DType, int64, isInexact, uint64 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import type { Scalar } from "../../base/scalar.js";
import { formatShape, sizeOf } from "../../base/shape.js";
import { isNone, toAxes, toFlag } from "../../engine/arguments.js";
import type { Combiner } from "../../engine/backend.js";
import { NDArray } from "../../engine/ndarray.js";
import { reduceAxes } from "../../engine/reduce.js";
import { toArray } from "../creation/convert.js";
import { filled } from "../creation/filled.js";
import { deliver } from "../elementwise/output.js";
import { reshapeTo } from "../manipulation/reshape.js";

/** Small integers are summed in 64 bits. */
export function accumulatorOf(dtype: DType): DType {
  return isInexact(dtype) ? dtype : dtype.kind === "u" ? uint64 : int64;
}

/** The dtype to work in for a result that goes to `out`, which may have more range or digits. */
export function widenedFor(dtype: DType, out: unknown): DType {
  if (!(out instanceof NDArray)) {
    return dtype;
  }
  const common = promote([dtype, out.dtype]);
  // int64 and uint64 meet in float64, which would round what either holds exactly.
  return isInexact(common) && !isInexact(out.dtype) ? dtype : common;
}

export class Reduction {
  readonly array: NDArray;
  readonly axes: readonly number[];
  /** How many elements go into each result. */
  readonly count: number;
  readonly #name: string;
  readonly #out: unknown;
  readonly #keepdims: boolean;

  constructor(
    name: string,
    a: unknown,
    given: { axis?: unknown; out?: unknown; keepdims?: unknown },
  ) {
    this.#name = name;
    this.array = toArray(a);
    // NumPy lets 0 and -1 name the axis that a 0-d array lacks.
    const noAxis =
      isNone(given.axis) || (this.array.ndim === 0 && (given.axis === 0 || given.axis === -1));
    this.axes = toAxes(noAxis ? null : given.axis, this.array.ndim);
    this.count = sizeOf(this.axes.map((axis) => this.array.layout.shape[axis]));
    this.#out = given.out;
    this.#keepdims = toFlag(given.keepdims, "keepdims", false);
  }

  /** Reduces `values`, which have the array's shape, keeping the axes. `empty` stands for nothing. */
  reduce(values: NDArray, combiner: Combiner, dtype: DType, empty?: Scalar): NDArray {
    if (values.size > 0) {
      return reduceAxes(values, combiner, this.axes, dtype);
    }
    const { shape } = values.layout;
    if (this.count === 0 && empty === undefined) {
      throw new ValueError(
        `${this.#name}() of nothing: an array of shape ${formatShape(shape)} is empty there`,
      );
    }
    return filled(
      shape.map((extent, axis) => (this.axes.includes(axis) ? 1 : extent)),
      empty ?? 0,
      dtype,
    );
  }

  finish(result: NDArray): NDArray | Scalar {
    const shape = result.layout.shape.filter((_, axis) => !this.axes.includes(axis));
    return deliver(
      this.#name,
      this.#keepdims ? result : reshapeTo(result, shape),
      this.#out,
      "unsafe",
    );
  }
}
