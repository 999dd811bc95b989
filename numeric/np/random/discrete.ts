/** Distributions of counts. */

import { int64 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import type { Value } from "../elementwise/op.js";
import { isAny, op } from "../elementwise/op.js";
import { binomialOf, hypergeometricOf, poissonOf } from "./counts.js";
import { gammaOf } from "./gamma.js";
import type { Domain, Sample, Sampler } from "./parameters.js";
import { COUNT, distribution, PROBABILITY, toParameter, usually } from "./parameters.js";
import { byRejection } from "./rejection.js";
import type { Source } from "./source.js";

type Counts<Parameters extends unknown[], Keys extends string> = Sampler<Parameters, Keys, "int64">;
type Trials = Counts<[n: ArrayLike, p: ArrayLike], "n" | "p">;

/** The largest float64 that an int64 holds. */
const LARGEST = 2 ** 63 - 1024;
const MEAN: Domain = { text: "from 0 to 9e18", holds: (value) => value >= 0 && value <= 9e18 };
const CHANCE: Domain = { text: "above 0 and at most 1", holds: (value) => value > 0 && value <= 1 };

function counts<Signature>(
  name: string,
  domains: Record<string, Domain>,
  sample: Sample,
): Signature {
  return distribution(name, domains, (...given) =>
    toArray(op.minimum(sample(...given), LARGEST), int64),
  );
}

function trialsUntilSuccess(source: Source, failure: NDArray): NDArray {
  return op.floor(op.log(source.open()).div(failure)).add(1);
}

/**
 * Counts of events that come at random, `lam` on average.
 *
 * @example
 * np.random.poisson(4, 5)
 */
export const poisson: Counts<[lam: ArrayLike], "lam"> = counts(
  "poisson",
  { lam: usually(1, MEAN) },
  poissonOf,
);

/**
 * Counts of successes in `n` trials that each succeed with probability `p`.
 *
 * @example
 * np.random.binomial(10, 0.3, 5)
 */
export const binomial: Trials = counts("binomial", { n: COUNT, p: PROBABILITY }, binomialOf);

/**
 * Counts of failures before the `n`-th success.
 *
 * @example
 * np.random.negative_binomial(3, 0.4, 5)
 */
export const negative_binomial: Trials = counts(
  "negative_binomial",
  { n: { text: "positive", holds: (value) => value > 0 }, p: CHANCE },
  (source, n, p) => {
    const odds = op.subtract(1, p).div(p);
    toParameter("negative_binomial", "the mean", odds.mul(n), MEAN);
    return poissonOf(source, gammaOf(source, n).mul(odds));
  },
);

/**
 * Counts of trials up to and including the first success.
 *
 * @example
 * np.random.geometric(0.3, 5)
 */
export const geometric: Counts<[p: ArrayLike], "p"> = counts(
  "geometric",
  { p: CHANCE },
  (source, p) => trialsUntilSuccess(source, op.log1p(p.neg())),
);

/**
 * Counts of good items among `nsample` that are drawn without replacement.
 *
 * @example
 * np.random.hypergeometric(10, 20, 5, 5)
 */
export const hypergeometric: Counts<
  [ngood: ArrayLike, nbad: ArrayLike, nsample: ArrayLike],
  "ngood" | "nbad" | "nsample"
> = counts(
  "hypergeometric",
  { ngood: COUNT, nbad: COUNT, nsample: COUNT },
  (source, good, bad, drawn) => {
    if (isAny(drawn.gt(good.add(bad)))) {
      throw new ValueError("hypergeometric() cannot draw more than ngood + nbad");
    }
    return hypergeometricOf(source, good, bad, drawn);
  },
);

/**
 * Counts from 1 up whose probability goes as `p ** k / k`.
 *
 * @example
 * np.random.logseries(0.6, 5)
 */
export const logseries: Counts<[p: ArrayLike], "p"> = counts(
  "logseries",
  { p: { text: "from 0 up to but not 1", holds: (value) => value >= 0 && value < 1 } },
  (source, p) =>
    trialsUntilSuccess(source, op.log1p(op.exp(source.uniform().mul(op.log1p(p.neg()))).neg())),
);

/**
 * Counts from 1 up whose probability goes as `k ** -a`, as far as int64 reaches.
 *
 * @example
 * np.random.zipf(2, 5)
 */
export const zipf: Counts<[a: ArrayLike], "a"> = counts(
  "zipf",
  { a: { text: "above 1", holds: (value) => value > 1 } },
  (source, a) =>
    // Devroye's method: a rounded Pareto number, thinned.
    byRejection(source, [op.subtract(1, a)], (round, slope) => {
      const tail = (logarithm: Value): NDArray => op.expm1(slope.mul(logarithm));
      const ranks = op.floor(
        op.exp(op.log1p(round.uniform().mul(tail(Math.log(LARGEST)))).div(slope)),
      );
      return [
        ranks,
        round
          .uniform()
          .mul(ranks)
          .mul(tail(op.log1p(op.reciprocal(ranks))))
          .lt(tail(Math.LN2)),
      ];
    }),
);
