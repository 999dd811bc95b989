/** Comparisons, logic and bits, element by element. */
import type { Binary, Unary } from "./signatures.js";
import { ufunc } from "./ufunc.js";

/**
 * Where `x1 == x2`.
 * @example np.equal([1, 2], 2)
 */
export const equal: Binary<"bool"> = ufunc("equal", 2);

/**
 * Where `x1 != x2`.
 * @example np.not_equal([1, 2], 2)
 */
export const not_equal: Binary<"bool"> = ufunc("not_equal", 2);

/**
 * Where `x1 < x2`.
 * @example np.less([1, 2], 2)
 */
export const less: Binary<"bool"> = ufunc("less", 2);

/**
 * Where `x1 <= x2`.
 * @example np.less_equal([1, 2], 2)
 */
export const less_equal: Binary<"bool"> = ufunc("less_equal", 2);

/**
 * Where `x1 > x2`.
 * @example np.greater([1, 2], 1)
 */
export const greater: Binary<"bool"> = ufunc("greater", 2);

/**
 * Where `x1 >= x2`.
 * @example np.greater_equal([1, 2], 2)
 */
export const greater_equal: Binary<"bool"> = ufunc("greater_equal", 2);

/**
 * Where a value is NaN.
 * @example np.isnan([1, NaN])
 */
export const isnan: Unary<"bool"> = ufunc("isnan", 1);

/**
 * Where a value is infinite.
 * @example np.isinf([1, Infinity])
 */
export const isinf: Unary<"bool"> = ufunc("isinf", 1);

/**
 * Where a value is neither NaN nor infinite.
 * @example np.isfinite([1, NaN])
 */
export const isfinite: Unary<"bool"> = ufunc("isfinite", 1);

/**
 * Where the sign bit is set, as it is for -0.
 * @example np.signbit([1, -0])
 */
export const signbit: Unary<"bool"> = ufunc("signbit", 1);

/**
 * Where both values are non-zero.
 * @example np.logical_and([1, 0], [1, 1])
 */
export const logical_and: Binary<"bool"> = ufunc("logical_and", 2);

/**
 * Where either value is non-zero.
 * @example np.logical_or([1, 0], [0, 0])
 */
export const logical_or: Binary<"bool"> = ufunc("logical_or", 2);

/**
 * Where exactly one value is non-zero.
 * @example np.logical_xor([1, 0], [1, 1])
 */
export const logical_xor: Binary<"bool"> = ufunc("logical_xor", 2);

/**
 * Where a value is zero.
 * @example np.logical_not([1, 0])
 */
export const logical_not: Unary<"bool"> = ufunc("logical_not", 1);

/**
 * `x1 & x2` on integers or bools.
 * @example np.bitwise_and(np.arange(4), 1)
 */
export const bitwise_and: Binary<"same"> = ufunc("bitwise_and", 2);

/**
 * `x1 | x2` on integers or bools.
 * @example np.bitwise_or(np.arange(4), 1)
 */
export const bitwise_or: Binary<"same"> = ufunc("bitwise_or", 2);

/**
 * `x1 ^ x2` on integers or bools.
 * @example np.bitwise_xor(np.arange(4), 1)
 */
export const bitwise_xor: Binary<"same"> = ufunc("bitwise_xor", 2);

/**
 * `~x` on integers or bools.
 * @example np.invert([true, false])
 */
export const invert: Unary<"same"> = ufunc("invert", 1);
export { invert as bitwise_not, invert as bitwise_invert };

/**
 * `x1 << x2` on integers.
 * @example np.left_shift(np.arange(4), 2)
 */
export const left_shift: Binary<"arithmetic"> = ufunc("left_shift", 2);
export { left_shift as bitwise_left_shift };

/**
 * `x1 >> x2` on integers, keeping the sign.
 * @example np.right_shift(np.arange(4), 1)
 */
export const right_shift: Binary<"arithmetic"> = ufunc("right_shift", 2);
export { right_shift as bitwise_right_shift };

/**
 * The number of bits set in the magnitude of an integer.
 * @example np.bitwise_count(np.arange(8))
 */
export const bitwise_count: Unary<"count"> = ufunc("bitwise_count", 1);
