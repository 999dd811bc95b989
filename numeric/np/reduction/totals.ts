/** Sums, products, extremes and tests of truth. */

import { bool, type DType, type DTypeSpelling, int64, optionalDType } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import { convertScalar, isScalar, type Scalar } from "../../base/scalar.js";
import type { Axes, Flag, Rest } from "../../engine/arguments.js";
import { bind, isNone } from "../../engine/arguments.js";
import type { Combiner } from "../../engine/backend.js";
import { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type { Accumulated, ArrayLike, DTypeOf, Item, Or } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { applyUfunc, toMask } from "../elementwise/ufunc.js";
import { broadcastTo } from "../manipulation/reshape.js";
import { plannedTotal } from "../plans/reductions.js";
import { accumulatorOf, Reduction } from "./axes.js";
import type {
  Masked,
  PlainRest,
  ReduceOptions,
  StartAndMask,
  Started,
  TotalRest,
} from "./options.js";

export type ExtremeRest = PlainRest<ReduceOptions & Masked & Started, StartAndMask>;
export type TruthRest = PlainRest<ReduceOptions & Masked>;

/** `values` with `neutral` wherever the mask is false. */
export function masked(values: NDArray, where: unknown, neutral: Scalar): NDArray {
  const mask = toMask(where);
  return mask === null
    ? values
    : either(broadcastTo(mask, values.layout.shape), values, toArray(neutral, values.dtype));
}

function toInitial(value: unknown, dtype: DType): NDArray | Scalar | undefined {
  if (value instanceof NDArray && value.ndim === 0) {
    return unwrap(toArray(value, dtype));
  }
  if (!isNone(value) && !isScalar(value)) {
    throw new TypeError("initial must be a single number");
  }
  return isNone(value) ? undefined : convertScalar(value, dtype);
}

export function combine(
  reduction: Reduction,
  combiner: Combiner,
  dtype: DType,
  given: { initial?: unknown; where?: unknown },
  identity?: Scalar,
): NDArray | Scalar {
  const initial = toInitial(given.initial, dtype);
  // No scalar holds a float128, but for an extreme any value that cannot win will do.
  const loser = combiner === "maximum" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  const neutral = identity ?? (initial instanceof NDArray ? loser : initial);
  if (neutral === undefined && toMask(given.where) !== null) {
    throw new ValueError(`the ${combiner} has no identity, so where needs initial as well`);
  }
  const values = masked(reduction.array, given.where, neutral ?? 0);
  const result = reduction.reduce(values, combiner, dtype, neutral);
  return reduction.finish(
    initial === undefined ? result : applyUfunc(combiner, [toArray(initial, dtype), result]),
  );
}

function total(name: string, combiner: Combiner, identity: number, a: unknown, rest: unknown[]) {
  const given = bind(name, rest, ["axis", "dtype", "out", "keepdims", "initial", "where"]);
  const reduction = new Reduction(name, a, given);
  const { dtype } = reduction.array;
  const natural =
    given.out instanceof NDArray ? promote([dtype, given.out.dtype]) : accumulatorOf(dtype);
  return combine(reduction, combiner, optionalDType(given.dtype, natural), given, identity);
}

function extreme(name: string, combiner: Combiner, a: unknown, rest: unknown[]) {
  const given = bind(name, rest, ["axis", "out", "keepdims", "initial", "where"]);
  const reduction = new Reduction(name, a, given);
  return combine(reduction, combiner, reduction.array.dtype, given);
}

function truth(name: string, combiner: Combiner, identity: boolean, a: unknown, rest: unknown[]) {
  const given = bind(name, rest, ["axis", "out", "keepdims"], ["where"]);
  return combine(new Reduction(name, a, given), combiner, bool, given, identity);
}

/**
 * The sum, added pairwise. It is the same for any number of threads.
 * @example np.sum([[1, 2], [3, 4]], { axis: 0 })
 */
export function sum<T extends ArrayLike, D extends DTypeSpelling = never>(
  a: T,
  ...rest: TotalRest<D>
): Item<Or<D, Accumulated<DTypeOf<T>>>>;
export function sum(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return plannedTotal("sum", a, rest) ?? total("sum", "add", 0, a, rest);
}

/**
 * The product.
 * @example np.prod([1, 2, 3, 4])
 */
export function prod<T extends ArrayLike, D extends DTypeSpelling = never>(
  a: T,
  ...rest: TotalRest<D>
): Item<Or<D, Accumulated<DTypeOf<T>>>>;
export function prod(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return plannedTotal("prod", a, rest) ?? total("prod", "multiply", 1, a, rest);
}

/**
 * The largest element, or NaN if there is one.
 * @example np.max([[1, 5], [3, 2]], { axis: 1 })
 */
export function max<T extends ArrayLike>(a: T, ...rest: ExtremeRest): Item<DTypeOf<T>>;
export function max(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return plannedTotal("max", a, rest) ?? extreme("max", "maximum", a, rest);
}

/**
 * The smallest element, or NaN if there is one.
 * @example np.min([3, 1, 2])
 */
export function min<T extends ArrayLike>(a: T, ...rest: ExtremeRest): Item<DTypeOf<T>>;
export function min(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return plannedTotal("min", a, rest) ?? extreme("min", "minimum", a, rest);
}
export { max as amax, min as amin };

/**
 * Whether some element is non-zero.
 * @example np.any([0, 0, 1])
 */
export function any(a: ArrayLike, ...rest: TruthRest): Item<"bool">;
export function any(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return plannedTotal("any", a, rest) ?? truth("any", "maximum", false, a, rest);
}

/**
 * Whether every element is non-zero.
 * @example np.all([1, 2, 0])
 */
export function all(a: ArrayLike, ...rest: TruthRest): Item<"bool">;
export function all(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return plannedTotal("all", a, rest) ?? truth("all", "minimum", true, a, rest);
}

/**
 * How many elements are not zero.
 * @example np.count_nonzero([0, 3, 5])
 */
export function count_nonzero(
  a: ArrayLike,
  ...rest: Rest<[axis: Axes], { axis?: Axes; keepdims?: Flag }>
): Item<"int64">;
export function count_nonzero(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const planned = plannedTotal("count_nonzero", a, rest);
  if (planned !== undefined) {
    return planned;
  }
  const reduction = new Reduction(
    "count_nonzero",
    a,
    bind("count_nonzero", rest, ["axis"], ["keepdims"]),
  );
  return reduction.finish(reduction.reduce(toArray(reduction.array, bool), "add", int64, 0));
}

/**
 * The largest element minus the smallest.
 * @example np.ptp([4, 9, 2])
 */
export function ptp<T extends ArrayLike>(a: T, ...rest: PlainRest<ReduceOptions>): Item<DTypeOf<T>>;
export function ptp(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const reduction = new Reduction("ptp", a, bind("ptp", rest, ["axis", "out", "keepdims"]));
  const { array } = reduction;
  return reduction.finish(
    op.subtract(
      reduction.reduce(array, "maximum", array.dtype),
      reduction.reduce(array, "minimum", array.dtype),
    ),
  );
}
