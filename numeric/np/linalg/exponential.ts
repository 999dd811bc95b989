/** The matrix exponential. */

import { float64 } from "../../base/dtype.js";
import { promote } from "../../base/promotion.js";
import { allAxes } from "../../base/shape.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { diagonalNumbers, tril, triu } from "../creation/matrices.js";
import { boundsOf, isAny, op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { any } from "../reduction/totals.js";
import { toMatrices } from "./lapack.js";
import { matrix_norm } from "./norms.js";
import { matrixProduct } from "./products.js";
import type { Solved } from "./solving.js";
import { identityLike, solved } from "./solving.js";

/**
 * The coefficients of the Padé approximant of degree 13, and the norm that it is exact to
 * (Higham, 2005).
 */
const PADE = allAxes(13).reduce(
  (terms, k) => terms.concat((terms[k] * (13 - k)) / ((26 - k) * (k + 1))),
  [1],
);
const PADE_REACH = 5.371920351148152;

/** How often each matrix must be halved to come within the approximant's reach. */
function halvingsFor(matrices: NDArray): NDArray {
  const sizeOfRoot = (power: NDArray, root: number): NDArray =>
    op.power(matrix_norm(power, { ord: 1, keepdims: true }), 1 / root);
  // The norms of powers bound the error too, and spare a matrix with one large entry needless squaring.
  const square = matrixProduct(matrices, matrices);
  const reach = op.fmin(
    sizeOfRoot(matrices, 1),
    op.maximum(sizeOfRoot(square, 2), sizeOfRoot(matrixProduct(square, matrices), 3)),
  );
  const needed = op.ceil(op.log2(op.divide(reach, PADE_REACH)));
  return either(op.isfinite(needed), op.maximum(needed, 0), 0);
}

function approximant(scaled: NDArray): NDArray {
  const second = matrixProduct(scaled, scaled);
  const fourth = matrixProduct(second, second);
  const powers = [identityLike(scaled), second, fourth, matrixProduct(fourth, second)];
  const series = (first: number, from = 0): NDArray =>
    powers
      .slice(from)
      .map((power, at) => op.multiply(power, PADE[first + 2 * (at + from)]))
      .reduce((a, b) => op.add(a, b));
  const [even, odd] = [0, 1].map((first) =>
    op.add(series(first), matrixProduct(powers[3], series(first + 6, 1))),
  );
  const oddPart = matrixProduct(scaled, odd);
  return solved("expm", op.subtract(even, oddPart), op.add(even, oddPart), false);
}

/** True on the diagonals of those matrices that are triangular. */
function triangularDiagonals(matrices: NDArray): NDArray {
  const [below, above] = [tril(matrices, -1), triu(matrices, 1)].map((part) =>
    any(part, [-2, -1], { keepdims: true }),
  );
  const isOnDiagonal = op.equal(diagonalNumbers(matrices.layout.shape.slice(-2)), 0);
  return op.bitwise_and(isOnDiagonal, op.invert(op.bitwise_and(below, above)));
}

/**
 * The matrix exponential of each square matrix, by scaling and squaring.
 * @example np.linalg.expm([[0, -np.pi], [np.pi, 0]])
 */
export function expm<A extends ArrayLike>(A: A): Solved<A>;
export function expm(A: unknown): NDArray {
  const given = toMatrices("expm", A, true);
  if (given.size === 0) {
    return copyOf(given);
  }
  const matrices = toArray(given, promote([given.dtype, float64]));
  const halvings = halvingsFor(matrices);
  const afterSquarings = (count: number): NDArray =>
    op.multiply(matrices, op.exp2(op.minimum(op.subtract(count, halvings), 0)));

  // Squaring would lose a slow rate beside a fast one, but a triangular matrix's diagonal is known.
  const isKnown = triangularDiagonals(matrices);
  const hasKnown = isAny(isKnown);
  const corrected = (estimate: NDArray, count: number): NDArray =>
    hasKnown ? either(isKnown, op.exp(afterSquarings(count)), estimate) : estimate;

  let result = corrected(approximant(afterSquarings(0)), 0);
  for (let done = 0, most = boundsOf(halvings)[1]; done < most; done++) {
    const squared = either(op.greater(halvings, done), matrixProduct(result, result), result);
    result = corrected(squared, done + 1);
  }
  return toArray(result, given.dtype);
}
