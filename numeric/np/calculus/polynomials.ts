/** Polynomials, as coefficients with the highest power first. */

import type { ComplexName, FloatName } from "../../base/dtype.js";
import { float64, inexactOf } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import type { Scalar } from "../../base/scalar.js";
import { formatShape, sameShape } from "../../base/shape.js";
import type { NumberLike, Rest } from "../../engine/arguments.js";
import {
  bind,
  type Flag,
  isNone,
  type No,
  toCount,
  toFlag,
  toNumber,
  type Yes,
} from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf, Elementwise, Joint, Promote } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { eye, filled } from "../creation/filled.js";
import { vander } from "../creation/matrices.js";
import { finfo } from "../dtypes/limits.js";
import { counting, op } from "../elementwise/op.js";
import { assignValue } from "../indexing/access.js";
import {
  flattened,
  flipped,
  laidAlong,
  planeOf,
  sliceOf,
  stretchOf,
  toVector,
} from "../indexing/along.js";
import { eigvals } from "../linalg/eigen.js";
import { vector_norm } from "../linalg/norms.js";
import { matrixProduct } from "../linalg/products.js";
import { lstsq } from "../linalg/singular.js";
import { inv } from "../linalg/solving.js";
import { outer } from "../linalg/vectors.js";
import { concatenate } from "../manipulation/join.js";
import { withRank } from "../manipulation/ranks.js";
import { expand_dims, reversedAxes } from "../manipulation/reshape.js";
import { trim_zeros } from "../manipulation/split.js";

/**
 * A polynomial's values, by Horner's rule.
 * @example np.polyval([3, 0, 1], [0, 2]) // 3x² + 1
 */
export function polyval<P extends ArrayLike, X extends ArrayLike>(
  p: P,
  x: X,
): Elementwise<Joint<P, X>, X>;
export function polyval(p: unknown, x: unknown): NDArray | Scalar {
  const [coefficients, places] = [toArray(p), toArray(x)];
  let value = filled(places.layout.shape, 0, places.dtype);
  for (let at = 0; at < coefficients.length; at++) {
    value = op.add(op.multiply(value, places), planeOf(coefficients, 0, at));
  }
  return unwrap(value);
}

/**
 * The coefficients of the `m`-th derivative.
 * @example np.polyder([1, 1, 1, 1])
 */
export function polyder<P extends ArrayLike>(
  p: P,
  m?: NumberLike | { m?: NumberLike },
): NDArray<Promote<DTypeOf<P>, "int64">>;
export function polyder(p: unknown, ...rest: unknown[]): NDArray {
  let coefficients = toVector(p, "the coefficients");
  for (
    let left = Math.min(toCount(bind("polyder", rest, ["m"]).m ?? 1, "m"), coefficients.size);
    left > 0;
    left--
  ) {
    coefficients = op.multiply(
      sliceOf(coefficients, 0, 0, -1),
      flipped(counting(coefficients.size - 1, 1), 0),
    );
  }
  return coefficients;
}

/**
 * The coefficients of the `m`-th integral, with `k` as the constants of integration.
 * @example np.polyint([3, 2, 1])
 */
export function polyint<P extends ArrayLike>(
  p: P,
  ...rest: Rest<[m: NumberLike, k: ArrayLike | null], { m?: NumberLike; k?: ArrayLike | null }>
): NDArray<Promote<DTypeOf<P>, "float64">>;
export function polyint(p: unknown, ...rest: unknown[]): NDArray {
  const given = bind("polyint", rest, ["m", "k"]);
  const times = toCount(given.m ?? 1, "m");
  const constants = flattened(toArray(given.k ?? 0));
  if (constants.size !== 1 && constants.size < times) {
    throw new ValueError(`k needs one constant or ${times}, not ${constants.size}`);
  }
  let coefficients = toVector(p, "the coefficients");
  for (let turn = 0; turn < times; turn++) {
    coefficients = concatenate([
      op.divide(coefficients, flipped(counting(coefficients.size, 1), 0)),
      stretchOf(constants, 0, turn % constants.size, 1),
    ]);
  }
  return coefficients;
}

/**
 * The roots, as the eigenvalues of the companion matrix. They are complex only if some must be.
 * @example np.roots([1, -3, 2])
 */
export function roots(p: ArrayLike): NDArray<FloatName | ComplexName>;
export function roots(p: unknown): NDArray {
  const given = trim_zeros(toVector(withRank(toArray(p), 1), "the coefficients"), "f");
  const coefficients = trim_zeros(toArray(given, inexactOf(given.dtype)));
  const degree = coefficients.size - 1;
  let found = filled([0], 0, float64);
  if (degree > 0) {
    const companion = eye(degree, { k: -1, dtype: coefficients.dtype });
    assignValue(
      planeOf(companion, 0, 0),
      op.divide(op.negative(sliceOf(coefficients, 0, 1)), sliceOf(coefficients, 0, 0, 1)),
    );
    found = eigvals(companion);
  }
  return concatenate([found, filled([given.size - coefficients.size], 0, found.dtype)]);
}

interface FitOptions {
  /** Singular values below this share of the largest are dropped. */
  rcond?: NumberLike | null;
  /** Weights for the residuals: 1/σ for Gaussian errors. */
  w?: ArrayLike | null;
}

type FitRest<Full, Cov, Options> = Rest<
  [rcond: NumberLike | null, full: Full, w: ArrayLike | null, cov: Cov],
  FitOptions & Options
>;

type Coefficients<Y> = NDArray<Promote<DTypeOf<Y>, "float64">>;

/**
 * The polynomial of degree `deg` that fits points best by least squares. `cov` adds the
 * coefficients' covariance, and `full` the details of the fit.
 * @example np.polyfit([0, 1, 2, 3], [1, 3, 5, 7], 1)
 */
export function polyfit<Y extends ArrayLike>(
  x: ArrayLike,
  y: Y,
  deg: NumberLike,
  ...rest: FitRest<No, No, { full?: No; cov?: No }>
): Coefficients<Y>;
export function polyfit<Y extends ArrayLike>(
  x: ArrayLike,
  y: Y,
  deg: NumberLike,
  ...rest: FitRest<Yes, Flag, { full: Yes }>
): [
  coefficients: Coefficients<Y>,
  residuals: NDArray<"float64">,
  rank: number,
  singular_values: NDArray<"float64">,
  rcond: number,
];
export function polyfit<Y extends ArrayLike>(
  x: ArrayLike,
  y: Y,
  deg: NumberLike,
  ...rest: FitRest<No, Yes | "unscaled", { full?: No; cov: Yes | "unscaled" }>
): [coefficients: Coefficients<Y>, covariance: Coefficients<Y>];
export function polyfit(x: unknown, y: unknown, ...rest: unknown[]): unknown {
  const given = bind("polyfit", rest, ["deg", "rcond", "full", "w", "cov"]);
  const terms = toCount(given.deg, "deg") + 1;
  const [places, values, weights] = [x, y, given.w ?? 1].map((value) => toArray(value));
  const count = places.size;
  if (
    places.ndim !== 1 ||
    count === 0 ||
    ![1, 2].includes(values.ndim) ||
    values.length !== count ||
    (!isNone(given.w) && !sameShape(weights.layout.shape, [count]))
  ) {
    throw new TypeError(
      `polyfit() needs a vector x, and y and w of its length, not shapes ${[places, values, weights].map(({ layout }) => formatShape(layout.shape)).join(", ")}`,
    );
  }
  const rcond = toNumber(given.rcond ?? count * finfo(inexactOf(places.dtype)).eps, "rcond");
  const design = op.multiply(
    vander(toArray(places, promote([places.dtype, float64])), terms),
    laidAlong(weights, 0, 2),
  );
  const scales = vector_norm(design, { axis: 0 });
  const balanced = op.divide(design, scales);
  const [solution, residuals, rank, singular] = lstsq(
    balanced,
    op.multiply(values, laidAlong(weights, 0, values.ndim)),
    rcond,
  );
  const coefficients = op.divide(solution, laidAlong(scales, 0, values.ndim));
  if (toFlag(given.full, "full", false)) {
    return [coefficients, residuals, rank, singular, rcond];
  }
  if (rank < terms) {
    process.emitWarning(
      `polyfit() is poorly conditioned: the rank is ${rank} for ${terms} coefficients`,
      "RankWarning",
    );
  }
  const isScaled = given.cov !== "unscaled" && toFlag(given.cov, "cov", false);
  if (given.cov !== "unscaled" && !isScaled) {
    return coefficients;
  }
  if (isScaled && count <= terms) {
    throw new ValueError("scaling the covariance needs more points than coefficients");
  }
  const unscaled = op.divide(
    inv(matrixProduct(reversedAxes(balanced), balanced)),
    outer(scales, scales),
  );
  return [
    coefficients,
    op.multiply(
      values.ndim === 1 ? unscaled : expand_dims(unscaled, -1),
      isScaled ? op.divide(residuals, count - terms) : 1,
    ),
  ];
}
