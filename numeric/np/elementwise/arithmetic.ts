/** Arithmetic, element by element. */
import type { Binary, Unary } from "./signatures.js";
import { ufunc } from "./ufunc.js";

/**
 * The sum `x1 + x2`.
 * @example np.add([1, 2], 10)
 */
export const add: Binary<"same"> = ufunc("add", 2);

/**
 * The difference `x1 - x2`.
 * @example np.subtract([1, 2], 10)
 */
export const subtract: Binary<"same"> = ufunc("subtract", 2);

/**
 * The product `x1 * x2`, element by element.
 * @example np.multiply([1, 2], 10)
 */
export const multiply: Binary<"same"> = ufunc("multiply", 2);

/**
 * The quotient `x1 / x2`. Integers give float64.
 * @example np.divide([1, 2], 4)
 */
export const divide: Binary<"inexact"> = ufunc("divide", 2);
export { divide as true_divide };

/**
 * The quotient rounded down. An integer divided by 0 gives 0.
 * @example np.floor_divide([7, -7], 2)
 */
export const floor_divide: Binary<"arithmetic"> = ufunc("floor_divide", 2);

/**
 * What `floor_divide` leaves, with the sign of the divisor.
 * @example np.remainder([7, -7], 3)
 */
export const remainder: Binary<"arithmetic"> = ufunc("remainder", 2);
export { remainder as mod };

/**
 * The remainder with the sign of the dividend, as JavaScript's `%` has on numbers.
 * @example np.fmod([7, -7], 3)
 */
export const fmod: Binary<"arithmetic"> = ufunc("fmod", 2);

/**
 * `x1` raised to `x2`. Integers refuse negative integer exponents.
 * @example np.power([2, 3], 2)
 */
export const power: Binary<"arithmetic"> = ufunc("power", 2);
export { power as pow };

/**
 * `x1` raised to `x2`, in at least float64.
 * @example np.float_power(np.arange(1, 4), -1)
 */
export const float_power: Binary<"widest"> = ufunc("float_power", 2);

/**
 * The negation `-x`.
 * @example np.negative([1, -2])
 */
export const negative: Unary<"same"> = ufunc("negative", 1);

/**
 * A copy, `+x`.
 * @example np.positive([1, -2])
 */
export const positive: Unary<"same"> = ufunc("positive", 1);

/**
 * The magnitude, which is real for complex input too.
 * @example np.absolute([-1, 2])
 */
export const absolute: Unary<"real"> = ufunc("absolute", 1);
export { absolute as abs };

/**
 * The magnitude of a real number, as a float.
 * @example np.fabs([-1, 2])
 */
export const fabs: Unary<"floating"> = ufunc("fabs", 1);

/**
 * -1, 0 or 1; for a complex number, its direction.
 * @example np.sign([-3, 0, 5])
 */
export const sign: Unary<"same"> = ufunc("sign", 1);

/**
 * `x * x`.
 * @example np.square([1, 2, 3])
 */
export const square: Unary<"arithmetic"> = ufunc("square", 1);

/**
 * `1 / x`, in the dtype of `x`.
 * @example np.reciprocal([2, 4])
 */
export const reciprocal: Unary<"arithmetic"> = ufunc("reciprocal", 1);

/**
 * The complex conjugate.
 * @example np.conjugate(np.complex(1, 2))
 */
export const conjugate: Unary<"arithmetic"> = ufunc("conjugate", 1);
export { conjugate as conj };

/**
 * The larger of two values, or NaN if either is.
 * @example np.maximum([1, 5], 3)
 */
export const maximum: Binary<"same"> = ufunc("maximum", 2);

/**
 * The smaller of two values, or NaN if either is.
 * @example np.minimum([1, 5], 3)
 */
export const minimum: Binary<"same"> = ufunc("minimum", 2);

/**
 * The larger of two values, passing over NaN.
 * @example np.fmax([NaN, 5], 3)
 */
export const fmax: Binary<"same"> = ufunc("fmax", 2);

/**
 * The smaller of two values, passing over NaN.
 * @example np.fmin([NaN, 5], 3)
 */
export const fmin: Binary<"same"> = ufunc("fmin", 2);

/**
 * The greatest common divisor of integers.
 * @example np.gcd(np.arange(6), 4)
 */
export const gcd: Binary<"same"> = ufunc("gcd", 2);

/**
 * The least common multiple of integers.
 * @example np.lcm(np.arange(6), 4)
 */
export const lcm: Binary<"same"> = ufunc("lcm", 2);

/**
 * Rounds down.
 * @example np.floor([1.5, -1.5])
 */
export const floor: Unary<"same"> = ufunc("floor", 1);

/**
 * Rounds up.
 * @example np.ceil([1.5, -1.5])
 */
export const ceil: Unary<"same"> = ufunc("ceil", 1);

/**
 * Rounds toward zero.
 * @example np.trunc([1.5, -1.5])
 */
export const trunc: Unary<"same"> = ufunc("trunc", 1);

/**
 * Rounds to the nearest whole number, and halves to the even one.
 * @example np.rint([0.5, 1.5])
 */
export const rint: Unary<"floating"> = ufunc("rint", 1);

/**
 * The magnitude of `x1` with the sign of `x2`.
 * @example np.copysign([1, 2], -1)
 */
export const copysign: Binary<"floating"> = ufunc("copysign", 2);

/**
 * The float next to `x1` in the direction of `x2`.
 * @example np.nextafter(1, 2)
 */
export const nextafter: Binary<"floating"> = ufunc("nextafter", 2);

/**
 * 0 where `x1` is negative, 1 where positive, and `x2` where zero.
 * @example np.heaviside([-1, 0, 1], 0.5)
 */
export const heaviside: Binary<"floating"> = ufunc("heaviside", 2);
