/** `np.special`: functions that SciPy has and NumPy lacks. */
import type { Unary } from "../elementwise/signatures.js";
import { ufunc } from "../elementwise/ufunc.js";

/**
 * The error function of a real number.
 * @example np.special.erf([0, 1])
 */
export const erf: Unary<"inexact"> = ufunc("erf", 1);
