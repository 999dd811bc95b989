/** Distributions of vectors, which lie along a last axis. */

import { float64, int64 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { broadcastShapes, formatShape, replaced, sameShape } from "../../base/shape.js";
import type { NumberLike, Rest } from "../../engine/arguments.js";
import { bind, toChoice, toNumber } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { allclose } from "../elementwise/closeness.js";
import { isAny, op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { sliceOf, stretchOf, toVector } from "../indexing/along.js";
import { eigh } from "../linalg/eigen.js";
import { matrixProduct } from "../linalg/products.js";
import { cholesky } from "../linalg/triangular.js";
import { concatenate, stack } from "../manipulation/join.js";
import { pad } from "../manipulation/pad.js";
import { broadcastTo, expand_dims, reshapeTo } from "../manipulation/reshape.js";
import { max, sum } from "../reduction/totals.js";
import { softmax } from "../special/softmax.js";
import { binomialOf } from "./counts.js";
import { liftFor, logGammaOf } from "./gamma.js";
import type { Size } from "./parameters.js";
import { COUNT, NOT_NEGATIVE, PROBABILITY, sampleShape, toParameter } from "./parameters.js";
import type { Stream } from "./stream.js";
import { drawing } from "./stream.js";

type Sized = Size | { size?: Size };

/**
 * Shares that add up to 1, with means in proportion to `alpha`. All are 0 if all of `alpha` is.
 *
 * @example
 * np.random.dirichlet([1, 2, 3], 2)
 */
export const dirichlet: (alpha: ArrayLike, size?: Sized) => NDArray<"float64"> = drawing(
  (stream, rest) => {
    const given = bind("dirichlet", rest, ["alpha", "size"]);
    const alpha = toVector(toParameter("dirichlet", "alpha", given.alpha, NOT_NEGATIVE), "alpha");
    const largest = toArray(max(alpha, { initial: 0, keepdims: true }));
    const source = stream.take([...sampleShape(given.size, []), alpha.size]);
    const shares = softmax(logGammaOf(source, alpha.mul(liftFor(largest))), -1);
    return either(largest.eq(0), 0, shares);
  },
);

/** Shares `trials` between pairs of outcomes, and then within each pair. */
function shared(stream: Stream, trials: NDArray, chances: NDArray): NDArray {
  const last = chances.ndim - 1;
  const count = chances.layout.shape[last];
  if (count === 1) {
    return trials;
  }
  const pairs = Math.ceil(count / 2);
  const even = pad(
    chances,
    chances.layout.shape.map((_, axis) => [0, axis === last ? count % 2 : 0]),
  );
  const [left, right] = [0, 1].map((start) => stretchOf(even, last, start, pairs, 2));
  const both = left.add(right);
  const totals = shared(stream, trials, both);
  const firsts = binomialOf(
    stream.take(totals.layout.shape),
    totals,
    either(both.eq(0), 1, left.div(both)),
  );
  return sliceOf(
    reshapeTo(
      stack([firsts, totals.sub(firsts)], -1),
      replaced(totals.layout.shape, totals.ndim - 1, 2 * pairs),
    ),
    totals.ndim - 1,
    0,
    count,
  );
}

/**
 * How often each outcome comes up in `n` trials. The last outcome takes the probability that the
 * others leave.
 *
 * @example
 * np.random.multinomial(20, [0.2, 0.3, 0.5], 2)
 */
export const multinomial: (n: ArrayLike, pvals: ArrayLike, size?: Sized) => NDArray<"int64"> =
  drawing((stream, rest) => {
    const given = bind("multinomial", rest, ["n", "pvals", "size"]);
    const trials = toParameter("multinomial", "n", given.n, COUNT);
    const chances = toParameter("multinomial", "pvals", given.pvals, PROBABILITY);
    if (!chances.layout.shape.at(-1)) {
      throw new ValueError("multinomial() needs at least one outcome in pvals");
    }
    const others = sliceOf(chances, chances.ndim - 1, 0, -1);
    const left = op.subtract(1, sum(others, { axis: -1, keepdims: true }));
    if (isAny(left.lt(-1e-12))) {
      throw new ValueError("pvals add up to more than 1");
    }
    const shape = sampleShape(
      given.size,
      broadcastShapes([trials.layout.shape, chances.layout.shape.slice(0, -1)]),
    );
    return toArray(
      shared(
        stream,
        broadcastTo(expand_dims(trials, -1), [...shape, 1]),
        concatenate([others, op.maximum(left, 0)], -1),
      ),
      int64,
    );
  });

export interface NormalOptions {
  size?: Size;
  /** What to do if `cov` is not symmetric and positive semidefinite; "warn" by default. */
  check_valid?: "warn" | "raise" | "ignore";
  tol?: NumberLike;
  /** "cholesky" needs a definite matrix. The other two both use eigenvectors. */
  method?: "svd" | "eigh" | "cholesky";
}

function rootOf(
  covariance: NDArray,
  given: Partial<Record<keyof NormalOptions, unknown>>,
): NDArray {
  const response = toChoice(given.check_valid, "check_valid", ["warn", "raise", "ignore"], "warn");
  if (toChoice(given.method, "method", ["svd", "eigh", "cholesky"], "svd") === "cholesky") {
    return cholesky(covariance);
  }
  const [values, vectors] = eigh(covariance);
  // An eigenvector's sign may differ between devices, so take the one root that is symmetric.
  const root = matrixProduct(vectors.mul(op.sqrt(op.absolute(values))), vectors.T);
  const tolerance = toNumber(given.tol ?? 1e-8, "tol");
  const slack = tolerance + 1e-13 * Number(max(op.absolute(values), { initial: 0 }));
  if (response !== "ignore" && !allclose(matrixProduct(root, root), covariance, tolerance, slack)) {
    const problem = "the covariance is not symmetric and positive semidefinite";
    if (response === "raise") {
      throw new ValueError(problem);
    }
    process.emitWarning(problem, "RuntimeWarning");
  }
  return root;
}

/**
 * Normal vectors with a mean and a covariance matrix.
 *
 * @example
 * np.random.multivariate_normal([0, 0], [[2, 1], [1, 2]], 3)
 */
export const multivariate_normal: (
  mean: ArrayLike,
  cov: ArrayLike,
  ...rest: Rest<
    [size: Size, check_valid: NormalOptions["check_valid"], tol: NumberLike],
    NormalOptions
  >
) => NDArray<"float64"> = drawing((stream, rest) => {
  const given = bind(
    "multivariate_normal",
    rest,
    ["mean", "cov", "size", "check_valid", "tol"],
    ["method"],
  );
  const mean = toVector(given.mean, "mean", float64);
  const covariance = toArray(given.cov, float64);
  if (!sameShape(covariance.layout.shape, [mean.size, mean.size])) {
    throw new ValueError(
      `a mean of length ${mean.size} does not fit a covariance of shape ${formatShape(covariance.layout.shape)}`,
    );
  }
  const root = rootOf(covariance, given);
  return matrixProduct(
    stream.take([...sampleShape(given.size, []), mean.size]).normal(),
    root.T,
  ).add(mean);
});
