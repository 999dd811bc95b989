/** Methods for arithmetic, including those that stand in for operators outside a cell. */

import type { DTypeName } from "../../base/dtype.js";
import type { Rest } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, Common, Item } from "../../engine/types.js";
import * as arithmetic from "../elementwise/arithmetic.js";
import * as logic from "../elementwise/logic.js";
import { type ClipOptions, clip, type Limit } from "../elementwise/selection.js";
import type { Into, Rule, Ruled } from "../elementwise/signatures.js";
import type { RoundRest } from "../elementwise/tidying.js";
import { round } from "../elementwise/tidying.js";
import { applyUfunc } from "../elementwise/ufunc.js";
import type { ProductOptions } from "../linalg/generalized.js";
import { dot, matmul, type ProductOut } from "../linalg/products.js";
import { addMethods } from "./install.js";

declare module "../../engine/ndarray.js" {
  interface NDArray<D extends DTypeName> {
    /** `a + b` */
    add<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"same", D, B>;
    /** `a - b` */
    sub<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"same", D, B>;
    /** `a * b` */
    mul<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"same", D, B>;
    /** `a / b` */
    div<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"inexact", D, B>;
    /** `a % b` */
    mod<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"arithmetic", D, B>;
    /** `a ** b` */
    pow<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"arithmetic", D, B>;
    /** `a == b` */
    eq<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"bool", D, B>;
    /** `a != b` */
    ne<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"bool", D, B>;
    /** `a < b` */
    lt<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"bool", D, B>;
    /** `a <= b` */
    le<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"bool", D, B>;
    /** `a > b` */
    gt<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"bool", D, B>;
    /** `a >= b` */
    ge<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"bool", D, B>;
    /** `a & b` */
    and<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"same", D, B>;
    /** `a | b` */
    or<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"same", D, B>;
    /** `a ^ b` */
    xor<B extends ArrayLike>(b: B, out?: Into<NDArray>): Combined<"same", D, B>;
    /** `-a` */
    neg(): NDArray<D>;
    /** The complex conjugate. */
    conj(): NDArray<D>;
    /** The complex conjugate. */
    conjugate(): NDArray<D>;
    /** Limits values to a range, as `np.clip` does. */
    clip(
      ...rest: Rest<[min: Limit, max: Limit, out: NDArray | null], ClipOptions>
    ): NDArray<Common<NDArray<D>, number>>;
    /** Rounds to a number of decimals, as `np.round` does. */
    round(...rest: RoundRest): NDArray<D>;
    /** The product that `np.dot` gives. */
    dot<B extends ArrayLike>(b: B, out?: ProductOut): Item<Common<NDArray<D>, B>>;
    /** The matrix product, which Python spells `a @ b`. */
    matmul<B extends ArrayLike>(b: B, out?: NDArray | ProductOptions): Item<Common<NDArray<D>, B>>;
  }
}

type Combined<R extends Rule, D extends DTypeName, B> = NDArray<Ruled<R, Common<NDArray<D>, B>>>;

function conjugate(array: NDArray): NDArray {
  return array.dtype.kind === "c" ? applyUfunc("conjugate", [array]) : array;
}

addMethods({
  add: arithmetic.add,
  sub: arithmetic.subtract,
  mul: arithmetic.multiply,
  div: arithmetic.divide,
  mod: arithmetic.remainder,
  pow: arithmetic.power,
  eq: logic.equal,
  ne: logic.not_equal,
  lt: logic.less,
  le: logic.less_equal,
  gt: logic.greater,
  ge: logic.greater_equal,
  and: logic.bitwise_and,
  or: logic.bitwise_or,
  xor: logic.bitwise_xor,
  neg: arithmetic.negative,
  conj: conjugate,
  conjugate,
  clip,
  round,
  dot,
  matmul,
});
