/** Continuous distributions. */

import { OverflowError, ValueError } from "../../base/errors.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike } from "../../engine/types.js";
import { isAll, isAny, op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { poissonOf } from "./counts.js";
import { chiSquareOf, gammaOf, liftFor, logGammaOf } from "./gamma.js";
import type { Sample, Sampler } from "./parameters.js";
import { ANY, distribution, NOT_NEGATIVE, POSITIVE, usually } from "./parameters.js";
import { byRejection } from "./rejection.js";
import { scaling } from "./scaling.js";
import type { Source } from "./source.js";

type Placed = Sampler<[loc: ArrayLike, scale: ArrayLike], "loc" | "scale">;
type Scaled = Sampler<[scale: ArrayLike], "scale">;
type Shaped = Sampler<[a: ArrayLike], "a">;
type Freedom = Sampler<[df: ArrayLike], "df">;

const SCALE = usually(1, NOT_NEGATIVE);

function placed(name: string, sample: Sample): Placed {
  return distribution(
    name,
    { loc: usually(0, ANY), scale: SCALE },
    (source, loc, scale) => loc.add(scale.mul(sample(source))),
    scaling(sample, 2, (loc, scale) => [loc ?? undefined, scale]),
  );
}

function noncentral(source: Source, freedom: NDArray, shift: NDArray): NDArray {
  return chiSquareOf(source, freedom.add(poissonOf(source, shift.div(2)).mul(2)));
}

/**
 * Uniform numbers from `low`, 0 by default, to `high`, 1 by default.
 *
 * @example
 * np.random.uniform(-1, 1, 5)
 */
export const uniform: Sampler<[low: ArrayLike, high: ArrayLike], "low" | "high"> = distribution(
  "uniform",
  { low: usually(0, ANY), high: usually(1, ANY) },
  (source, low, high) => {
    const span = high.sub(low);
    if (!isAll(op.isfinite(span))) {
      throw new OverflowError("uniform() needs a finite range from low to high");
    }
    return low.add(span.mul(source.uniform()));
  },
  scaling(
    (source) => source.uniform(),
    2,
    (low, high) => [
      low,
      typeof low === "number" && typeof high === "number" ? high - low : undefined,
    ],
  ),
);

/**
 * Normal numbers with mean `loc` and standard deviation `scale`.
 *
 * @example
 * np.random.normal(10, 2, 5)
 */
export const normal: Placed = placed("normal", (source) => source.normal());

/**
 * Numbers whose density falls off exponentially on both sides of `loc`.
 *
 * @example
 * np.random.laplace(0, 1, 5)
 */
export const laplace: Placed = placed("laplace", (source) =>
  op.copysign(source.exponential(), source.uniform().sub(0.5)),
);

/**
 * Numbers whose distribution function is the logistic curve.
 *
 * @example
 * np.random.logistic(0, 1, 5)
 */
export const logistic: Placed = placed("logistic", (source) => op.logit(source.open()));

/**
 * Numbers distributed as the largest of many light-tailed ones, with mode `loc`.
 *
 * @example
 * np.random.gumbel(0, 1, 5)
 */
export const gumbel: Placed = placed("gumbel", (source) => op.log(source.exponential()).neg());

/**
 * Numbers whose logarithm is normal, with mean `mean` and standard deviation `sigma`.
 *
 * @example
 * np.random.lognormal(0, 0.5, 5)
 */
export const lognormal: Sampler<[mean: ArrayLike, sigma: ArrayLike], "mean" | "sigma"> =
  distribution("lognormal", { mean: usually(0, ANY), sigma: SCALE }, (source, mean, sigma) =>
    op.exp(mean.add(sigma.mul(source.normal()))),
  );

/**
 * Waiting times with mean `scale`.
 *
 * @example
 * np.random.exponential(2, 5)
 */
export const exponential: Scaled = distribution(
  "exponential",
  { scale: SCALE },
  (source, scale) => scale.mul(source.exponential()),
  scaling(
    (source) => source.exponential(),
    1,
    (scale) => [null, scale],
  ),
);

/**
 * Lengths of plane vectors whose components are normal with deviation `scale`.
 *
 * @example
 * np.random.rayleigh(2, 5)
 */
export const rayleigh: Scaled = distribution("rayleigh", { scale: SCALE }, (source, scale) =>
  scale.mul(op.sqrt(source.exponential().mul(2))),
);

/**
 * Cauchy numbers with median 0 and quartiles ±1.
 *
 * @example
 * np.random.standard_cauchy(5)
 */
export const standard_cauchy: Sampler<[], never> = distribution("standard_cauchy", {}, (source) =>
  op.tan(source.open().sub(0.5).mul(Math.PI)),
);

/**
 * Pareto numbers of the second kind, which start at 0, with tail index `a`.
 *
 * @example
 * np.random.pareto(3, 5)
 */
export const pareto: Shaped = distribution("pareto", { a: POSITIVE }, (source, a) =>
  op.expm1(source.exponential().div(a)),
);

/**
 * Numbers from 0 to 1 whose density goes as `x ** (a - 1)`.
 *
 * @example
 * np.random.power(3, 5)
 */
export const power: Shaped = distribution("power", { a: POSITIVE }, (source, a) =>
  op.exp(op.log(source.open()).div(a)),
);

/**
 * Weibull numbers with shape `a` and scale 1.
 *
 * @example
 * np.random.weibull(1.5, 5)
 */
export const weibull: Shaped = distribution("weibull", { a: NOT_NEGATIVE }, (source, a) =>
  either(a.eq(0), 0, op.exp(op.log(source.exponential()).div(a))),
);

/**
 * Gamma numbers, with mean `shape * scale`.
 *
 * @example
 * np.random.gamma(2, 3, 5)
 */
export const gamma: Sampler<[shape: ArrayLike, scale: ArrayLike], "shape" | "scale"> = distribution(
  "gamma",
  { shape: NOT_NEGATIVE, scale: SCALE },
  (source, shape, scale) => scale.mul(gammaOf(source, shape)),
);

/**
 * Beta numbers from 0 to 1, with mean `a / (a + b)`.
 *
 * @example
 * np.random.beta(2, 5, 5)
 */
export const beta: Sampler<[a: ArrayLike, b: ArrayLike], "a" | "b"> = distribution(
  "beta",
  { a: POSITIVE, b: POSITIVE },
  (source, a, b) => {
    const lift = liftFor(op.maximum(a, b));
    return op.expit(logGammaOf(source, a.mul(lift)).sub(logGammaOf(source, b.mul(lift))));
  },
);

/**
 * Sums of `df` squared standard normal numbers.
 *
 * @example
 * np.random.chisquare(3, 5)
 */
export const chisquare: Freedom = distribution("chisquare", { df: POSITIVE }, chiSquareOf);

/**
 * Student's t with `df` degrees of freedom.
 *
 * @example
 * np.random.standard_t(4, 5)
 */
export const standard_t: Freedom = distribution("standard_t", { df: POSITIVE }, (source, df) =>
  source.normal().mul(op.sqrt(df.div(chiSquareOf(source, df)))),
);

/**
 * Fisher's F: a ratio of two chi-square numbers, each over its degrees of freedom.
 *
 * @example
 * np.random.f(3, 10, 5)
 */
export const f: Sampler<[dfnum: ArrayLike, dfden: ArrayLike], "dfnum" | "dfden"> = distribution(
  "f",
  { dfnum: POSITIVE, dfden: POSITIVE },
  (source, above, below) =>
    op
      .exp(logGammaOf(source, above.div(2)).sub(logGammaOf(source, below.div(2))))
      .mul(below.div(above)),
);

/**
 * Sums of `df` squared normal numbers whose squared means add up to `nonc`.
 *
 * @example
 * np.random.noncentral_chisquare(3, 2, 5)
 */
export const noncentral_chisquare: Sampler<[df: ArrayLike, nonc: ArrayLike], "df" | "nonc"> =
  distribution("noncentral_chisquare", { df: POSITIVE, nonc: NOT_NEGATIVE }, noncentral);

/**
 * Like `f`, with a noncentral chi-square number above.
 *
 * @example
 * np.random.noncentral_f(3, 10, 2, 5)
 */
export const noncentral_f: Sampler<
  [dfnum: ArrayLike, dfden: ArrayLike, nonc: ArrayLike],
  "dfnum" | "dfden" | "nonc"
> = distribution(
  "noncentral_f",
  { dfnum: POSITIVE, dfden: POSITIVE, nonc: NOT_NEGATIVE },
  (source, above, below, shift) =>
    noncentral(source, above, shift).div(chiSquareOf(source, below)).mul(below.div(above)),
);

/**
 * Numbers whose density rises straight from `left` to `mode`, and falls straight to `right`.
 *
 * @example
 * np.random.triangular(0, 1, 4, 5)
 */
export const triangular: Sampler<
  [left: ArrayLike, mode: ArrayLike, right: ArrayLike],
  "left" | "mode" | "right"
> = distribution(
  "triangular",
  { left: ANY, mode: ANY, right: ANY },
  (source, left, mode, right) => {
    if (isAny(left.gt(mode).or(mode.gt(right)).or(left.eq(right)))) {
      throw new ValueError("triangular() needs left <= mode <= right, and left < right");
    }
    const span = right.sub(left);
    const level = source.uniform().mul(span);
    return either(
      level.le(mode.sub(left)),
      left.add(op.sqrt(level.mul(mode.sub(left)))),
      right.sub(op.sqrt(span.sub(level).mul(right.sub(mode)))),
    );
  },
);

/**
 * Inverse Gaussian numbers with mean `mean` and shape `scale`.
 *
 * @example
 * np.random.wald(3, 2, 5)
 */
export const wald: Sampler<[mean: ArrayLike, scale: ArrayLike], "mean" | "scale"> = distribution(
  "wald",
  { mean: POSITIVE, scale: POSITIVE },
  (source, mean, scale) => {
    const half = op.square(source.normal()).mul(mean.div(scale).div(2));
    const ratio = half.add(1).add(op.sqrt(half).mul(op.sqrt(half.add(2))));
    return either(source.uniform().mul(ratio.add(1)).le(1), mean.mul(ratio), mean.div(ratio));
  },
);

/**
 * Angles from -π to π that gather round `mu`, the more tightly the larger `kappa` is.
 *
 * @example
 * np.random.vonmises(0, 4, 5)
 */
export const vonmises: Sampler<[mu: ArrayLike, kappa: ArrayLike], "mu" | "kappa"> = distribution(
  "vonmises",
  { mu: ANY, kappa: NOT_NEGATIVE },
  (source, mu, kappa) => {
    // Best and Fisher's method, in half angles so that no concentration loses digits.
    const spread = op.divide(0.5, op.maximum(kappa, 1e-100));
    const excess = spread.add(op.square(spread).div(op.hypot(spread, 1).add(1)));
    const angles = byRejection(source, [excess], (round, gap) => {
      const half = round.open().sub(0.5).mul(Math.PI);
      const level = gap.add(1).div(gap.add(op.square(op.cos(half)).mul(2)));
      const angle = op.arctan(op.sqrt(gap.div(gap.add(2))).mul(op.tan(half))).mul(2);
      return [angle, op.log(level.div(round.open())).add(1).lt(level)];
    }).add(mu);
    return angles.sub(op.rint(angles.div(2 * Math.PI)).mul(2 * Math.PI));
  },
);
