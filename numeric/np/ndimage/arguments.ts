/** The arguments that the filters share. */

import { type DType, optionalDType } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { allAxes } from "../../base/shape.js";
import { NDArray } from "../../engine/ndarray.js";
import { toArray } from "../creation/convert.js";
import { deliver } from "../elementwise/output.js";
import { numbersOf } from "../indexing/along.js";

/** One number for all axes, or one for each. */
export function perAxis(value: unknown, what: string, count: number): number[] {
  const values = numbersOf(value);
  if (toArray(value).ndim > 0 && values.length !== count) {
    throw new ValueError(`${what} has ${values.length} entries for ${count} axes`);
  }
  return allAxes(count).map((axis) => values[axis % values.length]);
}

/** `output` is an array, a dtype, or nothing for the `usual` dtype. */
export function outputDType(output: unknown, usual: DType): DType {
  return output instanceof NDArray ? output.dtype : optionalDType(output, usual);
}

export function intoOutput(name: string, result: NDArray, output: unknown, usual: DType): NDArray {
  return output instanceof NDArray
    ? (deliver(name, result, output, "unsafe") as NDArray)
    : toArray(result, outputDType(output, usual));
}
