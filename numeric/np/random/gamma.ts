/** Gamma variates, which most other distributions are made of. */

import type { NDArray } from "../../engine/ndarray.js";
import { isAny, op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { byRejection } from "./rejection.js";
import type { Source } from "./source.js";

/** Marsaglia and Tsang's method, for a shape of at least 1. */
function largeGamma(source: Source, shape: NDArray): NDArray {
  return byRejection(source, [shape.sub(1 / 3)], (round, centre) => {
    const normal = round.normal();
    const step = normal.div(op.sqrt(centre).mul(3));
    const root = step.add(1);
    // 1 - root³ + log root³, arranged so that a large shape loses no digits.
    const loss = op
      .log1p(step)
      .sub(step)
      .mul(3)
      .sub(op.square(step).mul(step.add(3)));
    const isOutside = op.log(round.uniform()).gt(op.square(normal).mul(0.5).add(centre.mul(loss)));
    return [centre.mul(root).mul(root).mul(root), isOutside.or(root.le(0))];
  });
}

/** A small shape's variate is that of one more, times a factor whose logarithm comes second. */
function factored(source: Source, shape: NDArray): [NDArray, NDArray | null] {
  const isSmall = shape.lt(1);
  const large = largeGamma(source, shape.add(isSmall));
  const logarithms = source.fork();
  return [
    large,
    isAny(isSmall)
      ? either(isSmall, logarithms.exponential().div(op.absolute(shape)).neg(), 0)
      : null,
  ];
}

export function gammaOf(source: Source, shape: NDArray): NDArray {
  const [large, logarithm] = factored(source, shape);
  return logarithm === null ? large : large.mul(op.exp(logarithm));
}

/** The logarithm of a variate, which a tiny shape does not make underflow. */
export function logGammaOf(source: Source, shape: NDArray): NDArray {
  const [large, logarithm] = factored(source, shape);
  return op.log(large).add(logarithm ?? 0);
}

/**
 * A factor for shapes that compete, given the largest. It keeps that one's logarithm finite. Shapes
 * so small give all to one winner, whose odds depend only on their ratios.
 */
export function liftFor(largest: NDArray): NDArray {
  return either(largest.lt(1e-290), 2 ** 100, 1);
}

export function chiSquareOf(source: Source, freedom: NDArray): NDArray {
  return gammaOf(source, freedom.div(2)).mul(2);
}
