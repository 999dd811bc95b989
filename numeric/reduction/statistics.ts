/** Means and spreads. */
import { bind, toNumber } from "../core/arguments.js";
import {
  type DType,
  type DTypeName,
  float64,
  int64,
  isInexact,
  optionalDType,
  realOf,
} from "../core/dtype.js";
import type { Node } from "../core/graph.js";
import type { NDArray } from "../core/ndarray.js";
import type { Scalar } from "../core/scalar.js";
import type { ArrayLike, DTypeOf, Inexact, Item, Or, RealOf } from "../core/types.js";
import { arrayOf, nodeOf } from "../core/values.js";
import { toArray } from "../creation/convert.js";
import { NodeBuilder } from "../elementwise/builder.js";
import { applyUfunc, toMask } from "../elementwise/ufunc.js";
import { broadcastTo } from "../manipulation/reshape.js";
import { type Masked, type ReduceOptions, Reduction, type Typed, type TypedRest } from "./axes.js";
import { masked } from "./totals.js";

export type MeanRest<D extends DTypeName> = TypedRest<D, ReduceOptions & Masked & Typed<D>>;
export type SpreadRest<D extends DTypeName> = TypedRest<
  D,
  ReduceOptions &
    Masked &
    Typed<D> & {
      /** The divisor is the count less this: 1 gives the unbiased variance. */
      ddof?: number;
    }
>;

/** The sum of `values` divided by their count less `ddof`. */
function average(
  reduction: Reduction,
  values: NDArray,
  where: unknown,
  dtype: DType,
  ddof = 0,
): NDArray {
  const mask = toMask(where);
  const total = reduction.reduce(masked(values, mask ?? true, 0), "add", dtype, 0);
  let divisor: NDArray | number = Math.max(reduction.count - ddof, 0);
  if (mask !== null) {
    const count = reduction.reduce(broadcastTo(mask, values.layout.shape), "add", int64, 0);
    divisor = applyUfunc("maximum", [applyUfunc("subtract", [count, ddof]), 0]);
  }
  return toArray(applyUfunc("divide", [total, divisor]), dtype);
}

function workingDType(array: NDArray, chosen: unknown): DType {
  return optionalDType(chosen, isInexact(array.dtype) ? array.dtype : float64);
}

function squaredMagnitude(values: NDArray): NDArray {
  if (values.dtype.kind !== "c") {
    return applyUfunc("square", [values]);
  }
  const build = new NodeBuilder(realOf(values.dtype), values.layout.shape);
  const node = nodeOf(values);
  const squares = ["real", "imag"].map(
    (part): Node => build.build("square", [build.apply(part, node)]),
  );
  return arrayOf(build.apply("add", ...squares));
}

/** Subtracts the mean first, in a pass of its own, so that a large offset costs no digits. */
function spread(name: "var" | "std", a: unknown, rest: unknown[]): NDArray | Scalar {
  const given = bind(name, rest, ["axis", "dtype", "out", "ddof", "keepdims"], ["where"]);
  const reduction = new Reduction(name, a, given);
  const { array } = reduction;
  const ddof = toNumber(given.ddof ?? 0, "ddof");
  const dtype = workingDType(array, given.dtype);
  const deviations = applyUfunc("subtract", [array, average(reduction, array, given.where, dtype)]);
  const resultDType = optionalDType(given.dtype, realOf(dtype));
  const variance = average(reduction, squaredMagnitude(deviations), given.where, resultDType, ddof);
  return reduction.finish(
    name === "var" ? variance : toArray(applyUfunc("sqrt", [variance]), resultDType),
  );
}

/**
 * The arithmetic mean. Integers are averaged in float64.
 * @example np.mean([[1, 2], [3, 4]], { axis: 1 })
 */
export function mean<T extends ArrayLike, D extends DTypeName = never>(
  a: T,
  ...rest: MeanRest<D>
): Item<Or<D, Inexact<DTypeOf<T>>>>;
export function mean(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("mean", rest, ["axis", "dtype", "out", "keepdims"], ["where"]);
  const reduction = new Reduction("mean", a, given);
  const { array } = reduction;
  return reduction.finish(average(reduction, array, given.where, workingDType(array, given.dtype)));
}

/**
 * The variance: the mean squared distance from the mean.
 * @example np.var([1, 2, 3, 4], { ddof: 1 })
 */
function variance<T extends ArrayLike, D extends DTypeName = never>(
  a: T,
  ...rest: SpreadRest<D>
): Item<Or<D, RealOf<Inexact<DTypeOf<T>>>>>;
function variance(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return spread("var", a, rest);
}

export { variance as var };

/**
 * The standard deviation: the square root of the variance.
 * @example np.std([1, 2, 3, 4])
 */
export function std<T extends ArrayLike, D extends DTypeName = never>(
  a: T,
  ...rest: SpreadRest<D>
): Item<Or<D, RealOf<Inexact<DTypeOf<T>>>>>;
export function std(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return spread("std", a, rest);
}
