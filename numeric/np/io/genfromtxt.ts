/** Reads tables that have gaps. */

import type { DType, DTypeLike, DTypeSpelling } from "../../base/dtype.js";
import {
  bool,
  float64,
  isInexact,
  isInteger,
  optionalDType,
  refuseQuad,
} from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import type { Scalar } from "../../base/scalar.js";
import { convertScalar, fitsInteger, isScalar } from "../../base/scalar.js";
import { allAxes } from "../../base/shape.js";
import type { Flag, NumberLike, Rest } from "../../engine/arguments.js";
import {
  bind,
  isNone,
  isOptions,
  toCount,
  toFlag,
  toInteger,
  toIntegers,
} from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { Or } from "../../engine/types.js";
import { iinfo } from "../dtypes/limits.js";
import { planeOf } from "../indexing/along.js";
import { Elements } from "./elements.js";
import { parseField, parseWhole, withoutComment } from "./fields.js";
import { notingMisses } from "./names.js";
import type { TableOptions } from "./tables.js";
import {
  converterFor,
  distinctNames,
  finishTable,
  readField,
  toComments,
  toRowLimit,
} from "./tables.js";
import type { TextSource } from "./text.js";
import { linesIn, openText } from "./text.js";

type PerColumn<T> = T | readonly T[] | Readonly<Record<number | string, T>>;

export interface GenfromtxtOptions<D extends DTypeSpelling> extends TableOptions<D> {
  /** The text between fields, white space by default; or the width of every field, or of each. */
  delimiter?: string | number | readonly number[] | null;
  skip_header?: NumberLike;
  skip_footer?: NumberLike;
  /** Text that marks a gap, besides an empty field. */
  missing_values?: PerColumn<string | number> | null;
  /** What goes in a gap. By default NaN, -1 for integers, or false. */
  filling_values?: PerColumn<Scalar> | null;
  /** The columns to read, by number or by name. */
  usecols?: number | string | readonly (number | string)[] | null;
  autostrip?: Flag;
  /** False makes a field that is neither a number nor a gap an error, instead of a gap. */
  loose?: Flag;
  /** False passes over rows with the wrong number of fields, with a warning. */
  invalid_raise?: Flag;
}

interface Line {
  readonly number: number;
  readonly fields: readonly string[];
}

function splitterFor(delimiter: unknown, comments: readonly string[]): (line: string) => string[] {
  if (isNone(delimiter) || typeof delimiter === "string") {
    return (line) => {
      const content = withoutComment(line, comments).replace(/^ +| +$/g, "");
      // Tabs alone are a row of gaps, if tabs part the fields.
      if (delimiter && content.includes(delimiter)) {
        return content.split(delimiter);
      }
      return content.trim() === "" ? [] : delimiter ? [content] : content.trim().split(/\s+/);
    };
  }
  const widths = toIntegers(delimiter, "a field's width");
  if (widths.some((width) => width < 1)) {
    throw new ValueError("a field's width must be positive");
  }
  return (line) => {
    const content = withoutComment(line, comments);
    const all = Array.isArray(delimiter)
      ? widths
      : new Array<number>(Math.ceil(content.length / widths[0])).fill(widths[0]);
    let end = 0;
    return content === ""
      ? []
      : all.map((width) => {
          end += width;
          return content.slice(end - width, end);
        });
  };
}

function* linesWithFields(
  text: Buffer,
  given: { delimiter?: unknown; comments?: unknown; skip_header?: unknown; names?: unknown },
): Generator<Line> {
  const comments = toComments(given.comments);
  const split = splitterFor(given.delimiter, comments);
  const skipped = toCount(given.skip_header ?? 0, "skip_header");
  let [number, isHeader] = [0, given.names === true];
  for (const line of linesIn(text)) {
    const mark = isHeader
      ? comments.find((comment) => line.trimStart().startsWith(comment))
      : undefined;
    const fields =
      ++number > skipped
        ? split(mark === undefined ? line : line.trimStart().slice(mark.length))
        : [];
    if (fields.length > 0) {
      isHeader = false;
      yield { number, fields };
    }
  }
}

function listOf(value: unknown): unknown[] {
  return typeof value === "string" ? value.split(",").map((part) => part.trim()) : [value].flat();
}

function columnsFor(usecols: unknown, names: readonly string[], width: number): number[] {
  return isNone(usecols)
    ? allAxes(width)
    : listOf(usecols).map((column) => {
        if (typeof column === "string" && !names.includes(column)) {
          throw new ValueError(
            `usecols asks for ${describe(column)}, but the names are ${names.join(", ")}`,
          );
        }
        const position =
          typeof column === "string"
            ? names.indexOf(column)
            : toInteger(column, "a column in usecols");
        return position < 0 ? position + width : position;
      });
}

/** As in NumPy, a dtype of under 64 bits also takes a float, and drops its fraction. */
function integerIn(field: string, dtype: DType): number | bigint | null {
  const value = parseWhole(field) ?? (dtype.itemsize < 8 ? parseField(field, float64) : null);
  return typeof value === "bigint" || (typeof value === "number" && !Number.isNaN(value))
    ? value
    : null;
}

/** The reader of a column's fields, from options that may differ by column. */
function readerFor(
  given: Record<string, unknown>,
  dtype: DType,
  at: number,
  column: number,
  width: number,
  name: string | undefined,
): (field: string) => Scalar | null {
  const own = (setting: unknown): unknown =>
    isOptions(setting)
      ? (setting[column] ??
        setting[column - width] ??
        (Object.hasOwn(setting, name ?? "") ? setting[name ?? ""] : undefined))
      : Array.isArray(setting)
        ? setting[at]
        : setting;
  const gaps = new Set(["", ...listOf(own(given.missing_values) ?? []).map(String)]);
  const filling =
    own(given.filling_values) ??
    (isInexact(dtype)
      ? Number.NaN
      : dtype.kind === "i"
        ? -1
        : dtype.kind === "u"
          ? iinfo(dtype).max
          : false);
  if (!isScalar(filling)) {
    throw new TypeError(`a filling value must be a number, not ${describe(filling)}`);
  }
  const filler = convertScalar(filling, dtype);
  const converter =
    converterFor(given.converters, column, width) ??
    (dtype === bool
      ? (field: string) => ({ TRUE: true, FALSE: false })[field.trim().toUpperCase()] as boolean
      : undefined);
  const [isLoose, strips] = [
    toFlag(given.loose, "loose", true),
    toFlag(given.autostrip, "autostrip", false),
  ];
  const read = (field: string): Scalar | null => {
    if (converter !== undefined || !isInteger(dtype)) {
      return readField(strips ? field.trim() : field, dtype, converter);
    }
    // A number that does not fit is an error, unless it is named as a gap.
    const value = integerIn(field, dtype);
    return value === null || (gaps.has(field.trim()) && !fitsInteger(value, dtype))
      ? null
      : convertScalar(value, dtype);
  };
  return (field) => read(field) ?? (isLoose || gaps.has(field.trim()) ? filler : null);
}

/**
 * Reads a table of numbers that may have gaps, from a text file or a list of lines. With `names`,
 * it gives an object of columns; true takes them from the first line.
 *
 * @example
 * np.genfromtxt(["1,,3", "4,5,n/a"], { delimiter: ",", filling_values: 0 })
 */
export function genfromtxt<D extends DTypeSpelling = never>(
  fname: TextSource,
  ...rest: Rest<[dtype: DTypeLike<D>], GenfromtxtOptions<D> & { names?: null }>
): NDArray<Or<D, "float64">>;
export function genfromtxt<D extends DTypeSpelling = never>(
  fname: TextSource,
  options: GenfromtxtOptions<D> & { names: true | string | readonly string[] },
): Record<string, NDArray<Or<D, "float64">>>;
export function genfromtxt(fname: unknown, ...rest: unknown[]): NDArray | Record<string, NDArray> {
  const given = bind(
    "genfromtxt",
    rest,
    [
      "dtype",
      "comments",
      "delimiter",
      "skip_header",
      "skip_footer",
      "converters",
      "missing_values",
      "filling_values",
      "usecols",
      "names",
    ],
    ["autostrip", "unpack", "loose", "invalid_raise", "max_rows", "encoding", "ndmin"],
  );
  if (given.dtype === null) {
    throw new TypeError("genfromtxt() reads one dtype; np.read_csv finds each column's own");
  }
  const dtype = optionalDType(given.dtype, float64);
  refuseQuad("genfromtxt()", dtype);
  const { name, text } = openText("genfromtxt", fname, given.encoding);
  const [most, footer] = [
    toRowLimit(given.max_rows),
    toCount(given.skip_footer ?? 0, "skip_footer"),
  ];
  const values = new Elements(dtype);
  const waiting: Line[] = [];
  let names =
    given.names === true ? null : isNone(given.names) ? [] : listOf(given.names).map(String);
  let [rows, width] = [0, 0];
  let columns: { column: number; read: (field: string) => Scalar | null }[] | undefined;
  // Names may be given for only the columns that usecols picks by number.
  const picks = isNone(given.usecols) ? [] : listOf(given.usecols);
  const namesPicks =
    names !== null &&
    names.length <= picks.length &&
    picks.every((pick) => typeof pick !== "string");
  const nameOf = (at: number, column: number): string | undefined =>
    names?.[namesPicks ? at : column];
  for (const line of linesWithFields(text, given)) {
    if (names === null) {
      names = line.fields.map((field) => field.trim());
      width = names.length;
    } else if (waiting.push(line) > footer && rows < most) {
      const [{ number, fields }] = waiting.splice(0, 1);
      width ||= fields.length;
      columns ??= columnsFor(given.usecols, names, width).map((column, at) => ({
        column,
        read: readerFor(given, dtype, at, column, width, nameOf(at, column)),
      }));
      if (
        isNone(given.usecols)
          ? fields.length !== width
          : columns.some(({ column }) => fields[column] === undefined)
      ) {
        const problem = `${name}, line ${number}: there are ${fields.length} fields instead of ${width}, or too few for usecols`;
        if (toFlag(given.invalid_raise, "invalid_raise", true)) {
          throw new ValueError(`${problem}; { invalid_raise: false } passes over such rows`);
        }
        process.emitWarning(problem, "ConversionWarning");
        continue;
      }
      for (const { column, read } of columns) {
        const value = read(fields[column]);
        if (value === null) {
          throw new ValueError(
            `${name}, line ${number}: could not convert ${describe(fields[column])} in column ${column} (from 0) to ${dtype}`,
          );
        }
        values.add(value);
      }
      rows++;
    }
  }
  if (rows === 0) {
    process.emitWarning(`genfromtxt() found no data in ${name}`, "UserWarning");
  }
  const positions = columns?.map(({ column }) => column) ?? allAxes(names?.length || 1);
  const table = values.toArray([rows, positions.length]);
  const labels = distinctNames(positions.map((column, at) => nameOf(at, column) || `f${at}`));
  return isNone(given.names)
    ? finishTable(table, given)
    : notingMisses(
        Object.fromEntries(labels.map((label, at) => [label, planeOf(table, 1, at)])),
        "the table has no column",
        labels,
      );
}
