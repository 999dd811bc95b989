/** A value's form is all that a plan assumes of it: an array's dtype and rank, or a scalar's type. */

import { Complex } from "../../base/complex.js";
import { DTYPES, DType } from "../../base/dtype.js";
import { Literal } from "../../base/scalar.js";
import { NDArray } from "../ndarray.js";

export const [OTHER, NUMBER, BOOLEAN, BIGINT, COMPLEX] = [0, 1, 2, 3, 4];
export const [NULL, TEXT] = [8, 9];
export const LITERALS: Readonly<Record<Literal["kind"], number>> = {
  int: 5,
  float: 6,
  "named float": 7,
};

/** A dtype itself is this plus its code. An array adds as much again for each axis, and once more. */
export const DTYPE = 16;

export const DTYPES_BY_CODE = DTYPES.toSorted((a, b) => a.code - b.code);

const { formOf: formOfArray } = NDArray;

export function isArrayForm(form: number): boolean {
  return form >= 2 * DTYPE;
}

export function formOf(value: unknown): number {
  switch (typeof value) {
    case "number":
      return NUMBER;
    case "object": {
      const form = formOfArray(value);
      if (form !== OTHER || value === null) {
        return form || NULL;
      }
      if (value instanceof Literal) {
        return LITERALS[value.kind];
      }
      return value instanceof Complex
        ? COMPLEX
        : value instanceof DType
          ? DTYPE + value.code
          : OTHER;
    }
    case "boolean":
      return BOOLEAN;
    case "string":
      return TEXT;
    case "bigint":
      return BIGINT;
    default:
      return OTHER;
  }
}
