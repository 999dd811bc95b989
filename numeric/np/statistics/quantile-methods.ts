/** Where a quantile lies among `n` sorted values, by each of Hyndman and Fan's methods and NumPy's. */

import type { NDArray } from "../../engine/ndarray.js";
import type { OperationName } from "../../engine/operations.js";
import { op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";

interface Method {
  /** A position counted from 0, which may be fractional or out of range. */
  readonly position: (n: NDArray, q: NDArray) => NDArray;
  /** The weight of the next value, from the position's fraction. Null for a method that picks one. */
  readonly weight: ((fraction: NDArray) => NDArray) | null;
}

const linear: Method["position"] = (n, q) => op.multiply(op.subtract(n, 1), q);
const empirical: Method["position"] = (n, q) => op.subtract(op.multiply(n, q), 1);

function continuous(alpha: number, beta: number): Method {
  return {
    position: (n, q) =>
      op.subtract(op.add(op.multiply(n, q), op.add(op.multiply(q, 1 - alpha - beta), alpha)), 1),
    weight: (fraction) => fraction,
  };
}

function picking(position: Method["position"], round: OperationName): Method {
  return { position: (n, q) => op[round](position(n, q)), weight: null };
}

export const METHODS = {
  inverted_cdf: picking(empirical, "ceil"),
  averaged_inverted_cdf: {
    position: empirical,
    weight: (fraction) => either(op.equal(fraction, 0), 0.5, 1),
  },
  closest_observation: {
    position: (n, q) => op.subtract(op.rint(op.multiply(n, q)), 1),
    weight: null,
  },
  interpolated_inverted_cdf: continuous(0, 1),
  hazen: continuous(0.5, 0.5),
  weibull: continuous(0, 0),
  linear: { position: linear, weight: (fraction) => fraction },
  median_unbiased: continuous(1 / 3, 1 / 3),
  normal_unbiased: continuous(3 / 8, 3 / 8),
  lower: picking(linear, "floor"),
  higher: picking(linear, "ceil"),
  midpoint: { position: linear, weight: (fraction) => either(op.equal(fraction, 0), 0, 0.5) },
  nearest: picking(linear, "rint"),
} satisfies Record<string, Method>;
export type QuantileMethod = keyof typeof METHODS;
