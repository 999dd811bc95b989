/** `np.special`: functions that SciPy has and NumPy lacks. They take real numbers. */
import type { Unary } from "../elementwise/signatures.js";
import { ufunc } from "../elementwise/ufunc.js";

export { logsumexp, softmax } from "./softmax.js";

/**
 * The error function.
 * @example np.special.erf([0, 1])
 */
export const erf: Unary<"inexact"> = ufunc("erf", 1);

/**
 * `1 - erf(x)`, accurate where that is tiny.
 * @example np.special.erfc([0, 10])
 */
export const erfc: Unary<"inexact"> = ufunc("erfc", 1);

/**
 * `exp(x²) * erfc(x)`, which does not underflow.
 * @example np.special.erfcx([0, 100])
 */
export const erfcx: Unary<"inexact"> = ufunc("erfcx", 1);

/**
 * The inverse of `erf`, from -1 to 1.
 * @example np.special.erfinv([0, 0.5])
 */
export const erfinv: Unary<"inexact"> = ufunc("erfinv", 1);

/**
 * The inverse of `erfc`, from 0 to 2.
 * @example np.special.erfcinv([1, 1e-20])
 */
export const erfcinv: Unary<"inexact"> = ufunc("erfcinv", 1);

/**
 * The probability that a standard normal number is below `x`.
 * @example np.special.ndtr([0, 1.96])
 */
export const ndtr: Unary<"inexact"> = ufunc("ndtr", 1);

/**
 * The inverse of `ndtr`: a quantile of the standard normal distribution.
 * @example np.special.ndtri(0.975)
 */
export const ndtri: Unary<"inexact"> = ufunc("ndtri", 1);

/**
 * The logistic function, `1 / (1 + exp(-x))`.
 * @example np.special.expit([-2, 0, 2])
 */
export const expit: Unary<"inexact"> = ufunc("expit", 1);

/**
 * The inverse of `expit`, `log(p / (1 - p))`.
 * @example np.special.logit([0.25, 0.5])
 */
export const logit: Unary<"inexact"> = ufunc("logit", 1);

/**
 * The gamma function, which is `(x - 1)!` at whole numbers.
 * @example np.special.gamma([0.5, 5])
 */
export const gamma: Unary<"inexact"> = ufunc("gamma", 1);

/**
 * The logarithm of the gamma function's magnitude.
 * @example np.special.gammaln(1000)
 */
export const gammaln: Unary<"inexact"> = ufunc("gammaln", 1);

/**
 * The modified Bessel function of the first kind, of order 0.
 * @example np.special.i0([0, 1])
 */
export const i0: Unary<"inexact"> = ufunc("i0", 1);

/**
 * The modified Bessel function of the first kind, of order 1.
 * @example np.special.i1([0, 1])
 */
export const i1: Unary<"inexact"> = ufunc("i1", 1);

/**
 * The Bessel function of the first kind, of order 0.
 * @example np.special.j0([0, 1])
 */
export const j0: Unary<"inexact"> = ufunc("j0", 1);

/**
 * The Bessel function of the first kind, of order 1.
 * @example np.special.j1([0, 1])
 */
export const j1: Unary<"inexact"> = ufunc("j1", 1);

/**
 * The Bessel function of the second kind, of order 0.
 * @example np.special.y0([1, 2])
 */
export const y0: Unary<"inexact"> = ufunc("y0", 1);

/**
 * The Bessel function of the second kind, of order 1.
 * @example np.special.y1([1, 2])
 */
export const y1: Unary<"inexact"> = ufunc("y1", 1);
