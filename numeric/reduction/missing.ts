/** Reductions that pass over NaN. */
import { bind } from "../core/arguments.js";
import { Complex } from "../core/complex.js";
import { bool, type DTypeName } from "../core/dtype.js";
import type { NDArray } from "../core/ndarray.js";
import type { Scalar } from "../core/scalar.js";
import type { Accumulated, ArrayLike, DTypeOf, Inexact, Item, Or } from "../core/types.js";
import { toArray } from "../creation/convert.js";
import { applyUfunc, toMask } from "../elementwise/ufunc.js";
import { type PlainRest, type ReduceOptions, Reduction } from "./axes.js";
import { type MeanRest, mean } from "./statistics.js";
import { masked, sum, type TotalRest } from "./totals.js";

function isPresent(array: NDArray): NDArray {
  return applyUfunc("equal", [array, array]);
}

function extreme(
  name: string,
  combiner: "minimum" | "maximum",
  a: unknown,
  rest: unknown[],
): NDArray | Scalar {
  const reduction = new Reduction(name, a, bind(name, rest, ["axis", "out", "keepdims"]));
  const { array } = reduction;
  const { dtype } = array;
  if (dtype.kind !== "f" && dtype.kind !== "c") {
    return reduction.finish(reduction.reduce(array, combiner, dtype));
  }
  const worst = combiner === "minimum" ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
  const found = reduction.reduce(
    masked(array, isPresent(array), dtype.kind === "c" ? new Complex(worst, worst) : worst),
    combiner,
    dtype,
  );
  return reduction.finish(
    masked(found, reduction.reduce(isPresent(array), "maximum", bool), Number.NaN),
  );
}

/**
 * The largest element that is not NaN, or NaN if there is none.
 * @example np.nanmax([1, NaN, 3])
 */
export function nanmax<T extends ArrayLike>(
  a: T,
  ...rest: PlainRest<ReduceOptions>
): Item<DTypeOf<T>>;
export function nanmax(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return extreme("nanmax", "maximum", a, rest);
}

/**
 * The smallest element that is not NaN, or NaN if there is none.
 * @example np.nanmin([1, NaN, 3])
 */
export function nanmin<T extends ArrayLike>(
  a: T,
  ...rest: PlainRest<ReduceOptions>
): Item<DTypeOf<T>>;
export function nanmin(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return extreme("nanmin", "minimum", a, rest);
}

/**
 * The sum, with NaN counted as 0.
 * @example np.nansum([1, NaN, 3])
 */
export function nansum<T extends ArrayLike, D extends DTypeName = never>(
  a: T,
  ...rest: TotalRest<D>
): Item<Or<D, Accumulated<DTypeOf<T>>>>;
export function nansum(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const array = toArray(a);
  const given = bind("nansum", rest, ["axis", "dtype", "out", "keepdims", "initial", "where"]);
  return sum(masked(array, isPresent(array), 0), given as ReduceOptions);
}

/**
 * The mean of the elements that are not NaN.
 * @example np.nanmean([1, NaN, 3])
 */
export function nanmean<T extends ArrayLike, D extends DTypeName = never>(
  a: T,
  ...rest: MeanRest<D>
): Item<Or<D, Inexact<DTypeOf<T>>>>;
export function nanmean(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const array = toArray(a);
  const given = bind("nanmean", rest, ["axis", "dtype", "out", "keepdims"], ["where"]);
  return mean(array, {
    ...(given as ReduceOptions),
    where: isPresent(array).and(toMask(given.where) ?? true),
  });
}
