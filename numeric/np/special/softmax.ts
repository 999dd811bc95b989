/** Sums of exponentials, taken relative to the largest so that none overflows. */

import { inexactOf } from "../../base/dtype.js";
import { promote } from "../../base/promotion.js";
import type { Axes, Flag, Rest } from "../../engine/arguments.js";
import { bind, isNone, type No, toFlag, type Yes } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, DTypeOf, Inexact, Item } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { op } from "../elementwise/op.js";
import { classify } from "../elementwise/operands.js";
import { either } from "../elementwise/selection.js";
import { Reduction } from "../reduction/axes.js";

function toReals(name: string, value: unknown): NDArray {
  const array = toArray(value);
  if (array.dtype.kind === "c") {
    throw new TypeError(`${name}() needs real values, not ${array.dtype}`);
  }
  return toArray(array, inexactOf(array.dtype));
}

/**
 * `exp(x)` scaled to add up to 1, over all elements or along some axes.
 * @example np.special.softmax([[1, 2], [3, 3]], { axis: 1 })
 */
export function softmax<T extends ArrayLike>(
  x: T,
  axis?: Axes | { axis?: Axes },
): NDArray<Inexact<DTypeOf<T>>>;
export function softmax(x: unknown, ...rest: unknown[]): NDArray {
  const reduction = new Reduction(
    "softmax",
    toReals("softmax", x),
    bind("softmax", rest, ["axis"]),
  );
  const { array } = reduction;
  const powers = op.exp(op.subtract(array, reduction.reduce(array, "maximum", array.dtype)));
  return op.divide(powers, reduction.reduce(powers, "add", array.dtype, 0));
}

interface SumOptions {
  axis?: Axes;
  /** A factor for each exponential, which may be negative. */
  b?: ArrayLike | null;
  keepdims?: Flag;
}

type SumRest<Options extends { return_sign?: Flag }> = Rest<
  [axis: Axes, b: ArrayLike | null, keepdims: Flag, return_sign: Options["return_sign"]],
  SumOptions & Options
>;

/**
 * `log(sum(b * exp(a)))` without overflow. With `return_sign`, the sum's sign comes separately.
 * @example np.special.logsumexp([1000, 1000])
 */
export function logsumexp<T extends ArrayLike>(
  a: T,
  ...rest: SumRest<{ return_sign?: No }>
): Item<Inexact<DTypeOf<T>>>;
export function logsumexp<T extends ArrayLike>(
  a: T,
  ...rest: SumRest<{ return_sign: Yes }>
): [logarithm: Item<Inexact<DTypeOf<T>>>, sign: Item<Inexact<DTypeOf<T>>>];
export function logsumexp(a: unknown, ...rest: unknown[]): unknown {
  const given = bind("logsumexp", rest, ["axis", "b", "keepdims", "return_sign"]);
  const exponents = toReals("logsumexp", a);
  const b = given.b ?? 1;
  const factors = typeof b === "number" ? b : toReals("logsumexp", b);
  const dtype = promote(classify([exponents, factors], false).types);
  const values = isNone(given.b)
    ? exponents
    : either(op.equal(factors, 0), Number.NEGATIVE_INFINITY, toArray(exponents, dtype));
  const reduction = new Reduction("logsumexp", values, given);
  const total = (terms: NDArray): NDArray => reduction.reduce(terms, "add", dtype, 0);
  const largest = reduction.reduce(values, "maximum", dtype, Number.NEGATIVE_INFINITY);
  const shift = either(op.isfinite(largest), largest, 0);

  // Keeping the largest terms apart saves the digits of a small remainder.
  const isLargest = op.bitwise_and(op.equal(values, shift), op.isfinite(largest));
  const terms = op.multiply(op.exp(op.subtract(values, shift)), factors);
  const [head, tail] = [total(either(isLargest, terms, 0)), total(either(isLargest, 0, terms))];
  const sum = op.add(head, tail);
  const logarithm = op.add(
    shift,
    either(
      op.less(op.absolute(tail), op.absolute(head)),
      op.add(op.log(op.absolute(head)), op.log1p(op.divide(tail, head))),
      op.log(op.absolute(sum)),
    ),
  );
  return toFlag(given.return_sign, "return_sign", false)
    ? [reduction.finish(logarithm), reduction.finish(op.sign(sum))]
    : reduction.finish(either(op.less(sum, 0), Number.NaN, logarithm));
}
