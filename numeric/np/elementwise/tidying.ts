/** Rounding, and replacing awkward values. */

import { float64, isInexact, isInteger } from "../../base/dtype.js";
import type { Scalar } from "../../base/scalar.js";
import type { Flag, NumberLike, Rest } from "../../engine/arguments.js";
import { bind, toFlag, toInteger, toNumber } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf, Elementwise, RealOf } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { finfo } from "../dtypes/limits.js";
import { complexFrom, isAll, op } from "./op.js";
import { deliver } from "./output.js";
import { imaginaryPart, realPart } from "./parts.js";
import { either } from "./selection.js";

/** Changes a real array, or each part of a complex one. */
export function byPart(array: NDArray, change: (part: NDArray) => NDArray): NDArray {
  return array.dtype.kind === "c"
    ? complexFrom(change(realPart(array)), change(imaginaryPart(array)))
    : change(array);
}

function roundedReal(values: NDArray, decimals: number): NDArray {
  if (decimals === 0) {
    return op.rint(values);
  }
  const scale = Number(`1e${Math.abs(decimals)}`);
  return decimals > 0
    ? op.divide(op.rint(op.multiply(values, scale)), scale)
    : op.multiply(op.rint(op.divide(values, scale)), scale);
}

export type RoundRest = Rest<
  [decimals: NumberLike, out: NDArray | null],
  { decimals?: NumberLike; out?: NDArray | null }
>;

/**
 * Rounds to a number of decimals, which may be negative. Halves go to the even neighbour.
 * @example np.round([1.25, 2.567], 1)
 */
export function round<T extends ArrayLike>(a: T, ...rest: RoundRest): Elementwise<DTypeOf<T>, T>;
export function round(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("round", rest, ["decimals", "out"]);
  const decimals = toInteger(given.decimals ?? 0, "decimals");
  const array = toArray(a);
  if (!isInteger(array.dtype)) {
    return deliver(
      "round",
      byPart(array, (part) => roundedReal(part, decimals)),
      given.out,
    );
  }
  return deliver(
    "round",
    copyOf(decimals >= 0 ? array : roundedReal(toArray(array, float64), decimals), array.dtype),
    given.out,
  );
}

export { round as around };

export interface Replacements {
  /** False changes the array itself. */
  copy?: Flag;
  nan?: ArrayLike;
  posinf?: ArrayLike | null;
  neginf?: ArrayLike | null;
}

/**
 * Replaces NaN with 0 and infinities with the largest finite numbers, or with the values given.
 * @example np.nan_to_num([NaN, 1, Infinity], { posinf: 99 })
 */
export function nan_to_num<T extends ArrayLike>(
  x: T,
  ...rest: Rest<
    [copy: Flag, nan: ArrayLike, posinf: ArrayLike | null, neginf: ArrayLike | null],
    Replacements
  >
): Elementwise<DTypeOf<T>, T>;
export function nan_to_num(x: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("nan_to_num", rest, ["copy", "nan", "posinf", "neginf"]);
  const array = toArray(x);
  const tidy = (part: NDArray): NDArray => {
    const { max } = finfo(part.dtype);
    const [nan, high, low] = [given.nan ?? 0, given.posinf ?? max, given.neginf ?? -max].map(
      (value) => toArray(value, part.dtype),
    );
    return either(
      op.isfinite(part),
      part,
      either(op.isnan(part), nan, either(op.signbit(part), low, high)),
    );
  };
  const result = isInexact(array.dtype) ? byPart(array, tidy) : copyOf(array);
  return deliver(
    "nan_to_num",
    result,
    toFlag(given.copy, "copy", true) || array !== x ? null : array,
  );
}

/**
 * The real parts if every imaginary part is below `tol`, and otherwise the array. A `tol` above
 * 1 counts in units of the dtype's precision; it is 100 by default.
 * @example np.real_if_close([np.complex(2, 1e-15)])
 */
export function real_if_close<T extends ArrayLike>(
  a: T,
  tol?: NumberLike | { tol?: NumberLike },
): NDArray<DTypeOf<T> | RealOf<DTypeOf<T>>>;
export function real_if_close(a: unknown, ...rest: unknown[]): NDArray {
  const tolerance = toNumber(bind("real_if_close", rest, ["tol"]).tol ?? 100, "tol");
  const array = toArray(a);
  if (array.dtype.kind !== "c") {
    return array;
  }
  const limit = tolerance > 1 ? tolerance * finfo(array.dtype).eps : tolerance;
  return isAll(op.less(op.absolute(imaginaryPart(array)), limit)) ? realPart(array) : array;
}
