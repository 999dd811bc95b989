/** Poisson, binomial and hypergeometric variates, as float64. */

import { float64 } from "../../base/dtype.js";
import type { NDArray } from "../../engine/ndarray.js";
import { materialize } from "../../engine/scheduler.js";
import { filled } from "../creation/filled.js";
import type { Value } from "../elementwise/op.js";
import { isAny, op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { byCases, byRejection } from "./rejection.js";
import type { Source } from "./source.js";

/** Below this mean, adding up probabilities is quicker than rejection. */
const SMALL_MEAN = 10;
/** With such a mean, a larger count has a probability below 10⁻³⁰. */
const MOST_COUNTED = 64;

/** `ratio` gives the probability of each count over that of the one before. */
function byInversion(source: Source, ofZero: NDArray, ratio: (count: number) => NDArray): NDArray {
  const level = source.uniform();
  materialize(level.storage);
  let [probability, total] = [ofZero, ofZero];
  let counts = filled(source.shape, 0, float64);
  for (let count = 1; count <= MOST_COUNTED; count++) {
    counts = counts.add(level.ge(total));
    probability = probability.mul(ratio(count));
    total = total.add(probability);
    if (count % 8 === 0 && !isAny(level.ge(total))) {
      break;
    }
  }
  return counts;
}

/** What Stirling's formula leaves of log Γ(x). */
function stirlingError(x: NDArray): NDArray {
  const inverse = op.reciprocal(op.square(x));
  const series = inverse
    .mul(1 / 1260)
    .sub(1 / 360)
    .mul(inverse)
    .add(1 / 12)
    .div(x);
  const small = op.minimum(x, 32);
  const formula = small
    .sub(0.5)
    .mul(op.log(small))
    .sub(small)
    .add(Math.log(2 * Math.PI) / 2);
  return either(x.lt(32), op.gammaln(small).sub(formula), series);
}

/** log((base + step)! / base!), without the cancellation of two large logarithms. */
function logFactorialRatio(base: NDArray, step: NDArray): NDArray {
  const [from, to] = [base.add(1), base.add(1).add(step)];
  return to
    .sub(0.5)
    .mul(op.log1p(step.div(from)))
    .add(step.mul(op.log(from).sub(1)))
    .add(stirlingError(to))
    .sub(stirlingError(from));
}

/**
 * A law whose probability of k goes as odds ** k over the factorials of each `rising` + k and
 * `falling` - k.
 */
interface Law {
  readonly mean: NDArray;
  readonly variance: NDArray;
  readonly mode: NDArray;
  readonly odds: Value;
  readonly rising: readonly Value[];
  readonly falling: readonly Value[];
}

/** Stadlober's ratio of uniforms. */
function byRatio(
  source: Source,
  parameters: readonly NDArray[],
  lawOf: (...parameters: NDArray[]) => Law,
): NDArray {
  return byRejection(source, parameters, (round, ...given) => {
    const { mean, variance, mode, odds, rising, falling } = lawOf(...given);
    const width = op
      .sqrt(variance.add(0.5))
      .mul(Math.sqrt(8 / Math.E))
      .add(3 - Math.sqrt(12 / Math.E));
    const height = round.open();
    const counts = op.floor(round.uniform().sub(0.5).mul(width).div(height).add(mean.add(0.5)));
    const step = counts.sub(mode);
    const logarithm = [
      ...rising.map((start) => logFactorialRatio(mode.add(start), step)),
      ...falling.map((end) => logFactorialRatio(op.subtract(end, mode), step.neg())),
    ].reduce((total, term) => total.sub(term), step.mul(op.log(odds)));
    // A count out of range gives NaN, and so is not accepted.
    return [counts, op.invert(op.log(height).mul(2).le(logarithm))];
  });
}

export function poissonOf(source: Source, means: NDArray): NDArray {
  const isLarge = means.ge(SMALL_MEAN).and(op.isfinite(means));
  return byCases(source, [means], isLarge, [
    (part, large) =>
      byRatio(part, [large], (mean) => ({
        mean,
        variance: mean,
        mode: op.floor(mean),
        odds: mean,
        rising: [0],
        falling: [],
      })),
    (part, mean) =>
      either(
        op.isfinite(mean),
        byInversion(part, op.exp(mean.neg()), (count) => mean.div(count)),
        mean,
      ),
  ]);
}

export function binomialOf(source: Source, trials: NDArray, chance: NDArray): NDArray {
  const oddsOf = (p: NDArray): NDArray => p.div(op.subtract(1, p));
  const rarer = op.minimum(chance, op.subtract(1, chance));
  const counts = byCases(source, [trials, rarer], trials.mul(rarer).ge(SMALL_MEAN), [
    (part, ...given) =>
      byRatio(part, given, (n, p) => ({
        mean: n.mul(p),
        variance: n.mul(p).mul(op.subtract(1, p)),
        mode: op.floor(n.add(1).mul(p)),
        odds: oddsOf(p),
        rising: [0],
        falling: [n],
      })),
    (part, n, p) =>
      op.minimum(
        byInversion(part, op.exp(n.mul(op.log1p(p.neg()))), (count) =>
          n
            .sub(count - 1)
            .mul(oddsOf(p))
            .div(count),
        ),
        n,
      ),
  ]);
  return either(chance.gt(0.5), trials.sub(counts), counts);
}

export function hypergeometricOf(
  source: Source,
  good: NDArray,
  bad: NDArray,
  drawn: NDArray,
): NDArray {
  // By symmetry, count the rarer kind in the smaller of the parts drawn and left.
  const smaller = op.minimum(drawn, good.add(bad).sub(drawn));
  const counts = byRatio(
    source,
    [op.minimum(good, bad), op.maximum(good, bad), smaller],
    (rare, common, n) => {
      const total = op.maximum(rare.add(common), 2);
      const mean = n.mul(rare).div(total);
      return {
        mean,
        variance: mean.mul(common).div(total).mul(total.sub(n)).div(total.sub(1)),
        mode: op.floor(n.add(1).mul(rare.add(1)).div(total.add(2))),
        odds: 1,
        rising: [0, common.sub(n)],
        falling: [rare, n],
      };
    },
  );
  const goodOnes = either(good.gt(bad), smaller.sub(counts), counts);
  return either(smaller.lt(drawn), good.sub(goodOnes), goodOnes);
}
