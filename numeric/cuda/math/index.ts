/** `cuda.math`: the CUDA Math API on arrays, with C's meaning. It runs where `np` does, and fuses with it. */

import { int32 } from "../../base/dtype.js";
import type { ArrayLike, Item } from "../../engine/types.js";
import { toArray } from "../../np/creation/convert.js";
import { op } from "../../np/elementwise/op.js";
import { splitExponent, splitFraction } from "../../np/elementwise/splitting.js";
import type {
  OfFour,
  OfOne,
  OfThree,
  OfTwo,
  OfVectors,
  ToInteger,
  ToPair,
  ToParts,
  ToQuotient,
} from "./calling.js";
import { apply, define, toReals } from "./calling.js";
import { bessel, exponentOf, lengthOf, rounding, scaling } from "./compound.js";

/** The arc cosine. @example cuda.math.acos(0.5) */
export const acos: OfOne = define("acos", 1, "arccos");
/** The inverse hyperbolic cosine. @example cuda.math.acosh(2) */
export const acosh: OfOne = define("acosh", 1, "arccosh");
/** The arc sine. @example cuda.math.asin(0.5) */
export const asin: OfOne = define("asin", 1, "arcsin");
/** The inverse hyperbolic sine. @example cuda.math.asinh(1) */
export const asinh: OfOne = define("asinh", 1, "arcsinh");
/** The arc tangent. @example cuda.math.atan(1) */
export const atan: OfOne = define("atan", 1, "arctan");
/** The angle of the point (x, y), with y first. @example cuda.math.atan2(1, -1) */
export const atan2: OfTwo = define("atan2", 2, "arctan2");
/** The inverse hyperbolic tangent. @example cuda.math.atanh(0.5) */
export const atanh: OfOne = define("atanh", 1, "c_atanh");
/** The cube root. @example cuda.math.cbrt(27) */
export const cbrt: OfOne = define("cbrt", 1, "cbrt");
/** Rounds up. @example cuda.math.ceil(1.2) */
export const ceil: OfOne = define("ceil", 1, "ceil");
/** The size of x with the sign of y. @example cuda.math.copysign(2, -1) */
export const copysign: OfTwo = define("copysign", 2, "copysign");
/** The cosine. @example cuda.math.cos(1) */
export const cos: OfOne = define("cos", 1, "cos");
/** The hyperbolic cosine. @example cuda.math.cosh(1) */
export const cosh: OfOne = define("cosh", 1, "c_cosh");
/** The cosine of π·x. @example cuda.math.cospi(0.5) */
export const cospi: OfOne = define("cospi", 1, "c_cospi");
/** The modified Bessel function of order 0. @example cuda.math.cyl_bessel_i0(1) */
export const cyl_bessel_i0: OfOne = define("cyl_bessel_i0", 1, "i0");
/** The modified Bessel function of order 1. @example cuda.math.cyl_bessel_i1(1) */
export const cyl_bessel_i1: OfOne = define("cyl_bessel_i1", 1, "i1");
/** The error function. @example cuda.math.erf(1) */
export const erf: OfOne = define("erf", 1, "erf");
/** 1 - erf(x). @example cuda.math.erfc(3) */
export const erfc: OfOne = define("erfc", 1, "erfc");
/** The inverse of `erfc`. @example cuda.math.erfcinv(0.1) */
export const erfcinv: OfOne = define("erfcinv", 1, "erfcinv");
/** exp(x²) · erfc(x). @example cuda.math.erfcx(30) */
export const erfcx: OfOne = define("erfcx", 1, "erfcx");
/** The inverse of `erf`. @example cuda.math.erfinv(0.5) */
export const erfinv: OfOne = define("erfinv", 1, "erfinv");
/** e to the power x. @example cuda.math.exp(1) */
export const exp: OfOne = define("exp", 1, "exp");
/** 10 to the power x. @example cuda.math.exp10(3) */
export const exp10: OfOne = define("exp10", 1, "c_exp10");
/** 2 to the power x. @example cuda.math.exp2(10) */
export const exp2: OfOne = define("exp2", 1, "exp2");
/** exp(x) - 1. @example cuda.math.expm1(1e-9) */
export const expm1: OfOne = define("expm1", 1, "c_expm1");
/** The size. @example cuda.math.fabs(-2) */
export const fabs: OfOne = define("fabs", 1, "absolute");
/** x - y, or 0 if that is negative. @example cuda.math.fdim(3, 5) */
export const fdim: OfTwo = define("fdim", 2, "c_fdim");
/** Rounds down. @example cuda.math.floor(1.8) */
export const floor: OfOne = define("floor", 1, "floor");
/** x · y + z, rounded once. @example cuda.math.fma(0.1, 10, -1) */
export const fma: OfThree = define("fma", 3, "c_fma");
/** The larger. A NaN gives way to a number. @example cuda.math.fmax(1, 2) */
export const fmax: OfTwo = define("fmax", 2, "fmax");
/** The smaller. A NaN gives way to a number. @example cuda.math.fmin(1, 2) */
export const fmin: OfTwo = define("fmin", 2, "fmin");
/** The remainder with the sign of x. @example cuda.math.fmod(-7, 3) */
export const fmod: OfTwo = define("fmod", 2, "fmod");
/** A mantissa from ½ up to 1 in size, and its power of 2. @example cuda.math.frexp(8) */
export const frexp: ToParts = define("frexp", 1, (x) => splitExponent(toReals("frexp", [x])[0]));
/** √(x² + y²), without overflow. @example cuda.math.hypot(3, 4) */
export const hypot: OfTwo = define("hypot", 2, "hypot");
/** The exponent. For 0 and NaN it is the lowest int32, and for infinity the highest. @example cuda.math.ilogb(8) */
export const ilogb: ToInteger<"int32"> = define("ilogb", 1, exponentOf);
/** Whether either is NaN. @example cuda.math.isunordered(1, NaN) */
export const isunordered: (x: ArrayLike, y: ArrayLike) => Item<"bool"> = define(
  "isunordered",
  2,
  (x, y) => op.bitwise_or(op.isnan(toArray(x)), op.isnan(toArray(y))),
);
/** The Bessel function of the first kind, of order 0. @example cuda.math.j0(1) */
export const j0: OfOne = define("j0", 1, "j0");
/** The Bessel function of the first kind, of order 1. @example cuda.math.j1(1) */
export const j1: OfOne = define("j1", 1, "j1");
/** The Bessel function of the first kind, with its order first. A negative order gives NaN. @example cuda.math.jn(2, 1) */
export const jn: OfTwo = define("jn", 2, bessel("jn"));
/** x times 2 to a whole power. @example cuda.math.ldexp(0.75, 4) */
export const ldexp: OfTwo = define("ldexp", 2, scaling("ldexp"));
/** The logarithm of the gamma function's size. @example cuda.math.lgamma(100) */
export const lgamma: OfOne = define("lgamma", 1, "c_lgamma");
/** The nearest integer, with ties to even. @example cuda.math.llrint(2.5) */
export const llrint: ToInteger<"int64"> = define("llrint", 1, rounding("llrint", "rint"));
/** The nearest integer, with ties away from 0. @example cuda.math.llround(2.5) */
export const llround: ToInteger<"int64"> = define("llround", 1, rounding("llround", "c_round"));
/** The natural logarithm. @example cuda.math.log(2) */
export const log: OfOne = define("log", 1, "log");
/** The logarithm to base 10. @example cuda.math.log10(1000) */
export const log10: OfOne = define("log10", 1, "log10");
/** log(1 + x). @example cuda.math.log1p(1e-9) */
export const log1p: OfOne = define("log1p", 1, "c_log1p");
/** The logarithm to base 2. @example cuda.math.log2(8) */
export const log2: OfOne = define("log2", 1, "log2");
/** The exponent, as a float. @example cuda.math.logb(8) */
export const logb: OfOne = define("logb", 1, "logb");
/** The same as `llrint`. @example cuda.math.lrint(2.5) */
export const lrint: ToInteger<"int64"> = define("lrint", 1, rounding("lrint", "rint"));
/** The same as `llround`. @example cuda.math.lround(2.5) */
export const lround: ToInteger<"int64"> = define("lround", 1, rounding("lround", "c_round"));
/** The same as `fmax`. @example cuda.math.max(1, 2) */
export const max: OfTwo = define("max", 2, "fmax");
/** The same as `fmin`. @example cuda.math.min(1, 2) */
export const min: OfTwo = define("min", 2, "fmin");
/** The fractional and the whole part. @example cuda.math.modf(-2.25) */
export const modf: ToPair = define("modf", 1, (x) => splitFraction(toReals("modf", [x])[0]));
/** The same as `rint`. @example cuda.math.nearbyint(2.5) */
export const nearbyint: OfOne = define("nearbyint", 1, "rint");
/** The next float after x toward y. @example cuda.math.nextafter(1, 2) */
export const nextafter: OfTwo = define("nextafter", 2, "nextafter");
/** The length of each vector in the last axis. @example cuda.math.norm([3, 4, 12]) */
export const norm: OfVectors = define("norm", 1, (p) => lengthOf("norm", p, false));
/** The length of a vector of three. @example cuda.math.norm3d(3, 4, 12) */
export const norm3d: OfThree = define("norm3d", 3, "c_norm3d");
/** The length of a vector of four. @example cuda.math.norm4d(1, 1, 1, 1) */
export const norm4d: OfFour = define("norm4d", 4, "c_norm4d");
/** The standard normal distribution function. @example cuda.math.normcdf(1.96) */
export const normcdf: OfOne = define("normcdf", 1, "ndtr");
/** The inverse of `normcdf`. @example cuda.math.normcdfinv(0.975) */
export const normcdfinv: OfOne = define("normcdfinv", 1, "ndtri");
/** x to the power y. @example cuda.math.pow(2, 0.5) */
export const pow: OfTwo = define("pow", 2, "power");
/** 1 / cbrt(x). @example cuda.math.rcbrt(8) */
export const rcbrt: OfOne = define("rcbrt", 1, "c_rcbrt");
/** x less the nearest multiple of y, unlike `np.remainder`. @example cuda.math.remainder(8, 3) */
export const remainder: OfTwo = define("remainder", 2, "c_remainder");
/** `remainder`, and the sign and the last three bits of the quotient. @example cuda.math.remquo(8, 3) */
export const remquo: ToQuotient = define("remquo", 2, (...both) => [
  apply("remquo", "c_remainder", both),
  toArray(apply("remquo", "c_quotient", both), int32),
]);
/** 1 / hypot(x, y). @example cuda.math.rhypot(3, 4) */
export const rhypot: OfTwo = define("rhypot", 2, "c_rhypot");
/** Rounds to the nearest, with ties to even. @example cuda.math.rint(2.5) */
export const rint: OfOne = define("rint", 1, "rint");
/** 1 / norm(p). @example cuda.math.rnorm([3, 4]) */
export const rnorm: OfVectors = define("rnorm", 1, (p) => lengthOf("rnorm", p, true));
/** 1 / norm3d(a, b, c). @example cuda.math.rnorm3d(3, 4, 12) */
export const rnorm3d: OfThree = define("rnorm3d", 3, "c_rnorm3d");
/** 1 / norm4d(a, b, c, d). @example cuda.math.rnorm4d(1, 1, 1, 1) */
export const rnorm4d: OfFour = define("rnorm4d", 4, "c_rnorm4d");
/** Rounds to the nearest, with ties away from 0, unlike `np.round`. @example cuda.math.round(2.5) */
export const round: OfOne = define("round", 1, "c_round");
/** 1 / sqrt(x). @example cuda.math.rsqrt(4) */
export const rsqrt: OfOne = define("rsqrt", 1, "c_rsqrt");
/** The same as `ldexp`. @example cuda.math.scalbln(0.75, 4) */
export const scalbln: OfTwo = define("scalbln", 2, scaling("scalbln"));
/** The same as `ldexp`. @example cuda.math.scalbn(0.75, 4) */
export const scalbn: OfTwo = define("scalbn", 2, scaling("scalbn"));
/** The sine. @example cuda.math.sin(1) */
export const sin: OfOne = define("sin", 1, "sin");
/** The sine and the cosine. @example cuda.math.sincos(1) */
export const sincos: ToPair = define("sincos", 1, (x) =>
  ["sin", "cos"].map((operation) => apply("sincos", operation, [x])),
);
/** The sine and the cosine of π·x. @example cuda.math.sincospi(0.25) */
export const sincospi: ToPair = define("sincospi", 1, (x) =>
  ["c_sinpi", "c_cospi"].map((operation) => apply("sincospi", operation, [x])),
);
/** The hyperbolic sine. @example cuda.math.sinh(1) */
export const sinh: OfOne = define("sinh", 1, "c_sinh");
/** The sine of π·x. @example cuda.math.sinpi(1) */
export const sinpi: OfOne = define("sinpi", 1, "c_sinpi");
/** The square root. @example cuda.math.sqrt(2) */
export const sqrt: OfOne = define("sqrt", 1, "sqrt");
/** The tangent. @example cuda.math.tan(1) */
export const tan: OfOne = define("tan", 1, "c_tan");
/** The hyperbolic tangent. @example cuda.math.tanh(1) */
export const tanh: OfOne = define("tanh", 1, "c_tanh");
/** The gamma function. @example cuda.math.tgamma(5) */
export const tgamma: OfOne = define("tgamma", 1, "gamma");
/** Rounds toward 0. @example cuda.math.trunc(-1.8) */
export const trunc: OfOne = define("trunc", 1, "trunc");
/** The Bessel function of the second kind, of order 0. @example cuda.math.y0(1) */
export const y0: OfOne = define("y0", 1, "y0");
/** The Bessel function of the second kind, of order 1. @example cuda.math.y1(1) */
export const y1: OfOne = define("y1", 1, "y1");
/** The Bessel function of the second kind, with its order first. A negative order gives NaN. @example cuda.math.yn(2, 1) */
export const yn: OfTwo = define("yn", 2, bessel("yn"));
/** A quiet NaN. As on the device, the tag is ignored. @example cuda.math.nan() */
export const nan = (_tag = ""): number => Number.NaN;
