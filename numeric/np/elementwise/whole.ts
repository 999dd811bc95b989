/**
 * Lets a float64 array of whole numbers serve where only integers will do. `np.array([1, 2])` is
 * one, and so is a product of integers and a whole float.
 */

import { type DType, float64, int64, isInteger } from "../../base/dtype.js";
import { fitsInteger } from "../../base/scalar.js";
import { NDArray } from "../../engine/ndarray.js";
import { reduceAll } from "../../engine/reduce.js";
import { copyOf } from "../../engine/transfer.js";
import { arrayOf, nodeOf } from "../../engine/values.js";
import { NodeBuilder } from "./builder.js";

export function isFloat64Array(value: unknown): value is NDArray {
  return value instanceof NDArray && value.dtype === float64;
}

function hasFraction(array: NDArray): boolean {
  const builder = new NodeBuilder(float64, array.layout.shape);
  const node = nodeOf(array);
  const fractions = builder.apply("subtract", node, builder.apply("floor", node));
  return reduceAll(arrayOf(fractions, array.layout.shape), "maximum") !== 0;
}

/**
 * A float64 array as integers: of the dtype `preferred` if they fit it, and otherwise int64. Any
 * other value is kept. `what` names the work, for the error if the floats are not whole.
 */
export function asIntegers<T>(what: string, value: T, preferred: DType = int64): T | NDArray {
  if (!isFloat64Array(value)) {
    return value;
  }
  const ends =
    value.size === 0 ? [] : [reduceAll(value, "minimum"), reduceAll(value, "maximum")].map(Number);
  if (!ends.every((end) => Math.abs(end) <= 2 ** 53) || (value.size > 0 && hasFraction(value))) {
    throw new TypeError(
      `${what} needs integers, and these float64 values are not all whole numbers up to 2**53; ` +
        "convert one side with .astype()",
    );
  }
  const fits = isInteger(preferred) && ends.every((end) => fitsInteger(end, preferred));
  return copyOf(value, fits ? preferred : int64);
}
