/** Weighted means, covariance and correlation. */

import type { DTypeLike, DTypeSpelling } from "../../base/dtype.js";
import { bool, computedAs, float64, inexactOf, optionalDType } from "../../base/dtype.js";
import { ValueError, ZeroDivisionError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import type { Scalar } from "../../base/scalar.js";
import { formatShape, sameShape } from "../../base/shape.js";
import type { Axes, Flag, NumberLike, Rest } from "../../engine/arguments.js";
import { bind, isNone, type No, toFlag, toInteger, type Yes } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf, Inexact, Item, Or, Promote } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { filled } from "../creation/filled.js";
import { diagonalOf } from "../creation/matrices.js";
import { conjugated, isAny, op } from "../elementwise/op.js";
import { realPart } from "../elementwise/parts.js";
import { byPart } from "../elementwise/tidying.js";
import { laidAlong, toPositions } from "../indexing/along.js";
import { matrixProduct } from "../linalg/products.js";
import { concatenate } from "../manipulation/join.js";
import { withRank } from "../manipulation/ranks.js";
import { broadcastTo, reversedAxes, squeeze } from "../manipulation/reshape.js";
import { moveaxis } from "../manipulation/transpose.js";
import { Reduction } from "../reduction/axes.js";
import { sum } from "../reduction/totals.js";
import { toWeights } from "./counting.js";

/** Weights with the array's shape, from ones that have it or have that of the reduced axes. */
export function weightsAlong({ array, axes }: Reduction, given: unknown): NDArray {
  const weights = toArray(given);
  const { shape } = array.layout;
  if (sameShape(weights.layout.shape, shape)) {
    return weights;
  }
  if (
    !sameShape(
      weights.layout.shape,
      axes.map((axis) => shape[axis]),
    )
  ) {
    const Kind = axes.length === shape.length ? TypeError : ValueError;
    throw new Kind(
      `weights of shape ${formatShape(weights.layout.shape)} fit neither the array, ${formatShape(shape)}, nor the axis given`,
    );
  }
  return broadcastTo(
    moveaxis(
      withRank(weights, shape.length),
      axes.map((_, at) => at - axes.length),
      axes,
    ),
    shape,
  );
}

type AverageRest<Options extends { returned?: Flag }> = Rest<
  [axis: Axes, weights: ArrayLike | null, returned: Options["returned"]],
  { axis?: Axes; weights?: ArrayLike | null; keepdims?: Flag } & Options
>;
type Averaged<T> = Item<Inexact<DTypeOf<T>> | Promote<DTypeOf<T>, "float64">>;

/**
 * The weighted mean. With `returned`, the sum of the weights as well.
 * @example np.average([1, 2, 4], { weights: [2, 1, 1] })
 */
export function average<T extends ArrayLike>(
  a: T,
  ...rest: AverageRest<{ returned?: No }>
): Averaged<T>;
export function average<T extends ArrayLike>(
  a: T,
  ...rest: AverageRest<{ returned: Yes }>
): [average: Averaged<T>, total: Averaged<T>];
export function average(a: unknown, ...rest: unknown[]): unknown {
  const given = bind("average", rest, ["axis", "weights", "returned"], ["keepdims"]);
  const reduction = new Reduction("average", a, given);
  const { array } = reduction;
  const weights = isNone(given.weights) ? null : weightsAlong(reduction, given.weights);
  const dtype = promote([inexactOf(array.dtype), weights?.dtype ?? bool]);
  const working = computedAs(dtype);
  const sums = reduction.reduce(
    weights === null ? array : op.multiply(toArray(array, working), weights),
    "add",
    working,
    0,
  );
  const total =
    weights === null
      ? filled(sums.layout.shape, reduction.count, working)
      : reduction.reduce(weights, "add", working, 0);
  if (weights !== null && isAny(op.logical_not(total))) {
    throw new ZeroDivisionError("the weights add up to zero");
  }
  const result = reduction.finish(toArray(op.divide(sums, total), dtype));
  return toFlag(given.returned, "returned", false)
    ? [result, reduction.finish(toArray(total, dtype))]
    : result;
}

interface Variables<D extends DTypeSpelling> {
  /** More variables, laid out as the first are. */
  y?: ArrayLike | null;
  /** False takes each column as a variable, instead of each row. */
  rowvar?: Flag;
  dtype?: DTypeLike<D> | null;
}

interface CovarianceOptions<D extends DTypeSpelling> extends Variables<D> {
  /** True divides by the count instead of by one less. `ddof` overrides it. */
  bias?: Flag;
  ddof?: NumberLike | null;
  /** How often each observation was made. */
  fweights?: ArrayLike | null;
  /** How much each observation counts. */
  aweights?: ArrayLike | null;
}

type Moment<T, D extends DTypeSpelling> = Item<Or<D, Promote<DTypeOf<T>, "float64">>>;

function covariance(
  m: unknown,
  given: Partial<Record<keyof CovarianceOptions<never>, unknown>>,
): NDArray {
  const isByRow = toFlag(given.rowvar, "rowvar", true);
  const parts = (isNone(given.y) ? [m] : [m, given.y]).map((value) => {
    const array = toArray(value);
    if (array.ndim > 2) {
      throw new ValueError(
        `variables must be a vector or a matrix, not of ${array.ndim} dimensions`,
      );
    }
    return isByRow || array.ndim < 2 ? withRank(array, 2) : reversedAxes(array);
  });
  const dtype = optionalDType(given.dtype, promote([float64, ...parts.map((part) => part.dtype)]));
  const data =
    parts.length === 1
      ? toArray(parts[0], dtype)
      : concatenate(parts, { dtype, casting: "unsafe" });
  const count = data.layout.shape[1];
  const [frequencies, importance] = [
    isNone(given.fweights) ? null : toPositions(given.fweights, "fweights"),
    given.aweights,
  ].map((weights) => toWeights(weights, [count]));
  if ([frequencies, importance].some((weights) => weights !== null && isAny(op.less(weights, 0)))) {
    throw new ValueError("weights must not be negative");
  }
  const weights =
    frequencies === null && importance === null
      ? null
      : toArray(op.multiply(frequencies ?? 1, importance ?? 1), float64);
  const ddof = toInteger(given.ddof ?? Number(!toFlag(given.bias, "bias", false)), "ddof");
  const total = weights === null ? count : Number(sum(weights));
  const freedom =
    total -
    ddof *
      (weights === null || importance === null
        ? 1
        : Number(sum(op.multiply(weights, importance))) / total);
  const centred = op.subtract(
    data,
    toArray(average(data, { axis: 1, weights, keepdims: true }), dtype),
  );
  return op.divide(
    matrixProduct(
      centred,
      conjugated(reversedAxes(weights === null ? centred : op.multiply(centred, weights))),
    ),
    Math.max(freedom, 0),
  );
}

/**
 * The covariance matrix of variables, which are rows unless `rowvar` is false.
 * @example np.cov([[0, 1, 2], [2, 1, 0]])
 */
export function cov<T extends ArrayLike, D extends DTypeSpelling = never>(
  m: T,
  ...rest: Rest<
    [
      y: ArrayLike | null,
      rowvar: Flag,
      bias: Flag,
      ddof: NumberLike | null,
      fweights: ArrayLike | null,
      aweights: ArrayLike | null,
    ],
    CovarianceOptions<D>
  >
): Moment<T, D>;
export function cov(m: unknown, ...rest: unknown[]): NDArray | Scalar {
  return unwrap(
    squeeze(
      covariance(
        m,
        bind("cov", rest, ["y", "rowvar", "bias", "ddof", "fweights", "aweights"], ["dtype"]),
      ),
    ),
  );
}

/**
 * The matrix of Pearson's correlations between variables, which are rows unless `rowvar` is
 * false.
 * @example np.corrcoef([1, 2, 3], [2, 4, 7])
 */
export function corrcoef<T extends ArrayLike, D extends DTypeSpelling = never>(
  x: T,
  ...rest: Rest<[y: ArrayLike | null, rowvar: Flag], Variables<D>>
): Moment<T, D>;
export function corrcoef(x: unknown, ...rest: unknown[]): NDArray | Scalar {
  const matrix = covariance(x, bind("corrcoef", rest, ["y", "rowvar"], ["dtype"]));
  const deviations = op.sqrt(realPart(diagonalOf(matrix)));
  const ratios = op.divide(op.divide(matrix, laidAlong(deviations, 0, 2)), deviations);
  return unwrap(squeeze(byPart(ratios, (part) => op.minimum(op.maximum(part, -1), 1))));
}
