/** The functions of `cuda.math` that are made of several operations. */

import { float64, int32, int64, isInexact, refuseQuad } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { NDArray } from "../../engine/ndarray.js";
import { toArray } from "../../np/creation/convert.js";
import { isAny, op } from "../../np/elementwise/op.js";
import { either } from "../../np/elementwise/selection.js";
import { scaledByTwos } from "../../np/elementwise/splitting.js";
import { Reduction } from "../../np/reduction/axes.js";
import { apply, toReals } from "./calling.js";

/** Whole numbers, for a parameter that is an `int` in C. */
function toWholes(name: string, value: unknown): NDArray {
  const array = toArray(value);
  if (
    array.dtype.kind === "c" ||
    (isInexact(array.dtype) && isAny(op.not_equal(array, op.trunc(array))))
  ) {
    throw new TypeError(`cuda.math.${name}() takes a whole number for its order or exponent`);
  }
  return toArray(op.minimum(op.maximum(toArray(array, float64), -(2 ** 30)), 2 ** 30), int32);
}

export function scaling(name: string): (x: unknown, power: unknown) => NDArray {
  return (x, power) => scaledByTwos(toReals(name, [x])[0], toWholes(name, power));
}

/** The work grows with the order, and cannot be interrupted. */
const HIGHEST_ORDER = 100_000;

export function bessel(name: "jn" | "yn"): (order: unknown, x: unknown) => NDArray {
  return (order, x) => {
    const orders = toWholes(name, order);
    if (isAny(op.greater(orders, HIGHEST_ORDER))) {
      throw new ValueError(`cuda.math.${name}() takes orders up to ${HIGHEST_ORDER}`);
    }
    return apply(name, `c_${name}`, [orders, x]);
  };
}

export function rounding(name: string, operation: string): (x: unknown) => NDArray {
  return (x) => toArray(apply(name, operation, [x]), int64);
}

export function exponentOf(x: unknown): NDArray {
  const exponent = toArray(apply("ilogb", "logb", [x]), float64);
  return toArray(
    either(
      op.isnan(exponent),
      -(2 ** 31),
      op.minimum(op.maximum(exponent, -(2 ** 31)), 2 ** 31 - 1),
    ),
    int32,
  );
}

/** The length of each vector in the last axis, scaled so that no square overflows. */
export function lengthOf(name: string, vectors: unknown, isReciprocal: boolean): NDArray {
  const [values] = toReals(name, [vectors]);
  refuseQuad(`cuda.math.${name}()`, values.dtype);
  if (values.ndim === 0) {
    throw new ValueError(`cuda.math.${name}() takes vectors in the last axis, not a number`);
  }
  const reduction = new Reduction(name, values, { axis: -1 });
  const largest = reduction.reduce(op.fmax(op.absolute(values), 0), "maximum", float64, 0);
  const scale = either(op.equal(largest, 0), 1, largest);
  const root = op.sqrt(reduction.reduce(op.square(op.divide(values, scale)), "add", float64, 0));
  const length = isReciprocal ? op.divide(op.reciprocal(root), scale) : op.multiply(root, scale);
  return toArray(reduction.finish(either(op.isinf(largest), isReciprocal ? 0 : largest, length)));
}
