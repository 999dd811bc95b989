/** The options that the readers of tables share, and the shape and names of their result. */

import type { DType, DTypeLike, DTypeSpelling } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import type { Scalar } from "../../base/scalar.js";
import { convertScalar, isScalar } from "../../base/scalar.js";
import type { Flag, NumberLike } from "../../engine/arguments.js";
import { isNone, isOptions, toCount, toFlag } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { reshapeTo, reversedAxes } from "../manipulation/reshape.js";
import { parseField } from "./fields.js";

export type Converter = (field: string) => Scalar;

export interface TableOptions<D extends DTypeSpelling> {
  dtype?: DTypeLike<D>;
  /** What starts a comment; "#" by default. */
  comments?: string | readonly string[] | null;
  /** A function that reads every field, or one for each of some columns, counted from 0. */
  converters?: Converter | Readonly<Record<number, Converter>> | null;
  /** True transposes the result, so that it destructures into columns. */
  unpack?: Flag;
  /** The fewest axes that the result may have: 0, 1 or 2. */
  ndmin?: NumberLike;
  /** By default UTF-8, UTF-16 or Windows-1252, whichever the file is in. */
  encoding?: string | null;
  max_rows?: NumberLike | null;
}

export function toComments(value: unknown): string[] {
  const comments: unknown[] = value === null ? [] : [value ?? "#"].flat();
  if (
    !comments.every((comment): comment is string => typeof comment === "string" && comment !== "")
  ) {
    throw new TypeError("comments must be a string or a list of strings, none of them empty");
  }
  return comments;
}

export function toCharacter(value: unknown, what: string): string | null {
  if (
    !isNone(value) &&
    (typeof value !== "string" || value.length !== 1 || "\r\n".includes(value))
  ) {
    throw new TypeError(
      `${what} must be one character other than a line break, not ${describe(value)}`,
    );
  }
  return value ?? null;
}

/** The converter for a column of a row that has `width`, if there is one. */
export function converterFor(
  converters: unknown,
  column: number,
  width: number,
): Converter | undefined {
  const position = column < 0 ? column + width : column;
  const found = isOptions(converters)
    ? (converters[position] ?? converters[position - width])
    : converters;
  if (!isNone(found) && typeof found !== "function") {
    throw new TypeError(`a converter must be a function, not ${describe(found)}`);
  }
  return (found ?? undefined) as Converter | undefined;
}

/** Null if the field is not a number of the dtype, or the converter fails on it. */
export function readField(
  field: string,
  dtype: DType,
  converter: Converter | undefined,
): Scalar | null {
  if (converter === undefined) {
    return parseField(field, dtype);
  }
  try {
    const value = converter(field);
    return isScalar(value) ? convertScalar(value, dtype) : null;
  } catch {
    return null;
  }
}

export function toRowLimit(value: unknown): number {
  return isNone(value) ? Number.POSITIVE_INFINITY : toCount(value, "max_rows");
}

/** Drops the axes of length 1 that `ndmin` does not keep, and obeys `unpack`. */
export function finishTable(table: NDArray, given: { ndmin?: unknown; unpack?: unknown }): NDArray {
  const rank = toCount(given.ndmin ?? 0, "ndmin");
  if (rank > 2) {
    throw new ValueError(`ndmin must be 0, 1 or 2, not ${rank}`);
  }
  const squeezed = table.layout.shape.filter((extent) => extent !== 1);
  const array =
    rank < 2 && squeezed.length < 2
      ? reshapeTo(table, squeezed.length < rank ? [1] : squeezed)
      : table;
  return toFlag(given.unpack, "unpack", false) ? reversedAxes(array) : array;
}

/** Numbers the repeats of a name, as in `x`, `x_1`, `x_2`. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const repeats = new Map<string, number>();
  return names.map((name) => {
    let count = repeats.get(name);
    if (count === undefined) {
      repeats.set(name, 0);
      return name;
    }
    while (taken.has(`${name}_${++count}`)) {}
    repeats.set(name, count);
    taken.add(`${name}_${count}`);
    return `${name}_${count}`;
  });
}
