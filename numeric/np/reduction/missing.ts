/** Reductions that pass over NaN. */

import { Complex } from "../../base/complex.js";
import { bool, type DTypeSpelling, isInexact } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { Scalar } from "../../base/scalar.js";
import { bind, isNone } from "../../engine/arguments.js";
import { currentBackend } from "../../engine/device.js";
import type { NDArray } from "../../engine/ndarray.js";
import type {
  Accumulated,
  ArrayLike,
  DTypeOf,
  Inexact,
  Item,
  Or,
  RealOf,
} from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { isAll, op } from "../elementwise/op.js";
import { toMask } from "../elementwise/ufunc.js";
import { Reduction } from "./axes.js";
import type { ReduceOptions, TotalRest } from "./options.js";
import type { PositionRest } from "./positions.js";
import { argmax, argmin } from "./positions.js";
import type { SpreadRest } from "./statistics.js";
import { bindSpread, type MeanRest, mean, spread } from "./statistics.js";
import type { ExtremeRest } from "./totals.js";
import { combine, masked, prod, sum } from "./totals.js";

function isPresent(array: NDArray): NDArray {
  return op.equal(array, array);
}

/** The mask of the elements that count: those under `where` that are not NaN. */
function presentWhere(array: NDArray, where: unknown): NDArray {
  return op.bitwise_and(isPresent(array), toMask(where) ?? true);
}

function extreme(
  name: string,
  combiner: "minimum" | "maximum",
  a: unknown,
  rest: unknown[],
): NDArray | Scalar {
  const given = bind(name, rest, ["axis", "out", "keepdims", "initial", "where"]);
  const reduction = new Reduction(name, a, given);
  const { array } = reduction;
  const { dtype } = array;
  if (!isInexact(dtype) || !isNone(given.initial) || toMask(given.where) !== null) {
    return combine(
      reduction,
      combiner,
      dtype,
      isInexact(dtype) ? { ...given, where: presentWhere(array, given.where) } : given,
    );
  }
  const worst = combiner === "minimum" ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
  const loser = dtype.kind === "c" ? new Complex(worst, worst) : worst;
  const filled =
    dtype.kind === "c"
      ? masked(array, isPresent(array), loser)
      : op[combiner === "minimum" ? "fmin" : "fmax"](array, worst);
  const found = reduction.reduce(filled, combiner, dtype);
  // Looking costs the CPU less than a second pass. Another device would have to be waited for.
  if (currentBackend().name === "cpu" && isAll(op.not_equal(found, loser))) {
    return reduction.finish(found);
  }
  return reduction.finish(
    masked(found, reduction.reduce(isPresent(array), "maximum", bool), Number.NaN),
  );
}

/**
 * The largest element that is not NaN, or NaN if there is none.
 * @example np.nanmax([1, NaN, 3])
 */
export function nanmax<T extends ArrayLike>(a: T, ...rest: ExtremeRest): Item<DTypeOf<T>>;
export function nanmax(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return extreme("nanmax", "maximum", a, rest);
}

/**
 * The smallest element that is not NaN, or NaN if there is none.
 * @example np.nanmin([1, NaN, 3])
 */
export function nanmin<T extends ArrayLike>(a: T, ...rest: ExtremeRest): Item<DTypeOf<T>>;
export function nanmin(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return extreme("nanmin", "minimum", a, rest);
}

/**
 * The sum, with NaN counted as 0.
 * @example np.nansum([1, NaN, 3])
 */
export function nansum<T extends ArrayLike, D extends DTypeSpelling = never>(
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
export function nanmean<T extends ArrayLike, D extends DTypeSpelling = never>(
  a: T,
  ...rest: MeanRest<D>
): Item<Or<D, Inexact<DTypeOf<T>>>>;
export function nanmean(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const array = toArray(a);
  const given = bind("nanmean", rest, ["axis", "dtype", "out", "keepdims"], ["where"]);
  return mean(array, {
    ...(given as ReduceOptions),
    where: presentWhere(array, given.where),
  });
}

/**
 * The product, with NaN counted as 1.
 * @example np.nanprod([2, NaN, 3])
 */
export function nanprod<T extends ArrayLike, D extends DTypeSpelling = never>(
  a: T,
  ...rest: TotalRest<D>
): Item<Or<D, Accumulated<DTypeOf<T>>>>;
export function nanprod(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const array = toArray(a);
  const given = bind("nanprod", rest, ["axis", "dtype", "out", "keepdims", "initial", "where"]);
  return prod(masked(array, isPresent(array), 1), given as ReduceOptions);
}

function spreadOfPresent(name: "var" | "std", a: unknown, rest: unknown[]): NDArray | Scalar {
  const array = toArray(a);
  const given = bindSpread(`nan${name}`, rest);
  const where = presentWhere(array, given.where);
  return spread(name, array, { ...given, where }, isInexact(array.dtype));
}

/**
 * The variance of the elements that are not NaN.
 * @example np.nanvar([1, NaN, 3])
 */
export function nanvar<T extends ArrayLike, D extends DTypeSpelling = never>(
  a: T,
  ...rest: SpreadRest<D>
): Item<Or<D, RealOf<Inexact<DTypeOf<T>>>>>;
export function nanvar(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return spreadOfPresent("var", a, rest);
}

/**
 * The standard deviation of the elements that are not NaN.
 * @example np.nanstd([1, NaN, 3])
 */
export function nanstd<T extends ArrayLike, D extends DTypeSpelling = never>(
  a: T,
  ...rest: SpreadRest<D>
): Item<Or<D, RealOf<Inexact<DTypeOf<T>>>>>;
export function nanstd(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return spreadOfPresent("std", a, rest);
}

function withoutNan(name: string, a: unknown, rest: unknown[], worst: number): NDArray {
  const reduction = new Reduction(name, a, bind(name, rest, ["axis", "out"], ["keepdims"]));
  const { array } = reduction;
  if (!isInexact(array.dtype)) {
    return array;
  }
  if (!isAll(reduction.reduce(isPresent(array), "maximum", bool))) {
    throw new ValueError(`${name}() found nothing but NaN along an axis`);
  }
  return masked(array, isPresent(array), worst);
}

/**
 * The position of the first largest element that is not NaN.
 * @example np.nanargmax([NaN, 2, 7])
 */
export function nanargmax(a: ArrayLike, ...rest: PositionRest): Item<"int64"> {
  return argmax(withoutNan("nanargmax", a, rest, Number.NEGATIVE_INFINITY), ...rest);
}

/**
 * The position of the first smallest element that is not NaN.
 * @example np.nanargmin([NaN, 2, 7])
 */
export function nanargmin(a: ArrayLike, ...rest: PositionRest): Item<"int64"> {
  return argmin(withoutNan("nanargmin", a, rest, Number.POSITIVE_INFINITY), ...rest);
}
