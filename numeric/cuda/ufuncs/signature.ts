/** The parameters of a user's ufunc, written as in CuPy: `T x, float32 y, raw T table`. */

import { type DType, isInexact, toDType } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import { isScalar } from "../../base/scalar.js";
import { toText } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { dtypeOfScalar, toArray } from "../../np/creation/convert.js";

export interface Slot {
  readonly name: string;
  /** A dtype's name, or a letter that stands for any. */
  readonly type: string;
  /** It is indexed by hand, and does not broadcast. */
  readonly isRaw: boolean;
}

export function isPlaceholder(type: string): boolean {
  return type.length === 1;
}

export function parseSlots(text: unknown, what: string): Slot[] {
  return toText(text, what)
    .split(",")
    .filter((part) => part.trim() !== "")
    .map((part) => {
      const [, raw, type, name] = /^\s*(raw\s+)?([A-Za-z]\w*)\s+([A-Za-z]\w*)\s*$/.exec(part) ?? [];
      if (name === undefined || name === "i") {
        throw new ValueError(
          `${describe(part.trim())} in ${what} is not a type and a name, as in "T x" or "float32 y"; the name i is taken`,
        );
      }
      return {
        name,
        type: isPlaceholder(type) ? type : toDType(type).name,
        isRaw: raw !== undefined,
      };
    });
}

/** The dtype of each slot. A letter takes that of its arrays, or if it has only numbers, theirs. */
export function resolveTypes(slots: readonly Slot[], values: readonly unknown[]): DType[] {
  return slots.map(({ type }) => {
    if (!isPlaceholder(type)) {
      return toDType(type);
    }
    const given = values.filter((value, at) => slots[at].type === type && value !== undefined);
    if (given.length === 0) {
      throw new TypeError(`no argument tells the type ${type}; pass the output array`);
    }
    const dtypes = new Set(
      given.filter((value) => !isScalar(value)).map((value) => toArray(value).dtype),
    );
    if (dtypes.size > 1) {
      throw new TypeError(
        `the type ${type} cannot be both ${[...dtypes].join(" and ")}; convert one with .astype()`,
      );
    }
    return [...dtypes][0] ?? promote(given.filter(isScalar).map(dtypeOfScalar));
  });
}

/** An argument as an array of its slot's dtype. Numbers and lists are converted, but no array is. */
export function toSlot({ name }: Slot, dtype: DType, value: unknown): NDArray {
  if (typeof value === "number" && !isInexact(dtype) && !Number.isInteger(value)) {
    throw new TypeError(`${name} is ${dtype}, and cannot take ${value}`);
  }
  if (value instanceof NDArray && value.dtype !== dtype) {
    throw new TypeError(
      `${name} takes an array of ${dtype}, not of ${value.dtype}; convert it with .astype("${dtype}")`,
    );
  }
  return toArray(value, dtype);
}
