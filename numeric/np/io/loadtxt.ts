import {
  type DType,
  type DTypeLike,
  type DTypeSpelling,
  float64,
  optionalDType,
  refuseQuad,
} from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import { allAxes } from "../../base/shape.js";
import {
  bind,
  type Flag,
  isNone,
  type NumberLike,
  type Rest,
  type ShapeLike,
  toCount,
  toIntegers,
} from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { Or } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { Cells, LOOKS } from "./cells.js";
import { Elements } from "./elements.js";
import { type Dialect, splitFields } from "./fields.js";
import type { Converter, TableOptions } from "./tables.js";
import {
  converterFor,
  finishTable,
  readField,
  toCharacter,
  toComments,
  toRowLimit,
} from "./tables.js";
import type { TextSource } from "./text.js";
import { afterLines, linesIn, openText } from "./text.js";

export interface LoadtxtOptions<D extends DTypeSpelling> extends TableOptions<D> {
  /** The character between fields; white space by default. */
  delimiter?: string | null;
  /** Lines to pass over at the start, such as a header. */
  skiprows?: NumberLike;
  /** The columns to read, counted from 0. The others may hold anything. */
  usecols?: ShapeLike | null;
  /** The character that quotes a field. */
  quotechar?: string | null;
}

function toDialect(given: {
  delimiter?: unknown;
  comments?: unknown;
  quotechar?: unknown;
}): Dialect {
  const comments = toComments(given.comments);
  const delimiter = toCharacter(given.delimiter, "delimiter");
  const quote = toCharacter(given.quotechar, "quotechar");
  if (delimiter !== null && (comments.includes(delimiter) || delimiter === quote)) {
    throw new TypeError(`the delimiter ${describe(delimiter)} also marks comments or quotes`);
  }
  return { delimiter, comments, quote };
}

/** Null unless the text is a plain table of floats. The slow way then reads it, or explains it. */
function readQuickly(
  text: Buffer,
  { delimiter, comments, quote }: Dialect,
  chosen: readonly number[] | null,
): NDArray | null {
  const [comment = null] = comments;
  if (
    quote !== null ||
    comments.length > 1 ||
    ![delimiter, comment].every((mark) => /^[\t!-~]?$/.test(mark ?? ""))
  ) {
    return null;
  }
  const cells = new Cells(text, { delimiter, comment, quote });
  const width = cells.rows === 0 ? 0 : cells.width(0);
  const columns = chosen?.map((column) => (column < 0 ? column + width : column)) ?? allAxes(width);
  const isUnreadable = (look: number): boolean =>
    look === LOOKS.empty ||
    look === LOOKS.comma ||
    look === LOOKS.commaOrThousands ||
    look === LOOKS.other;
  const starts = cells.firsts.subarray(0, cells.rows);
  const isPlain =
    width > 0 &&
    columns.every((column) => column >= 0 && column < width) &&
    starts.every(
      (start, row) =>
        cells.width(row) === width &&
        !columns.some((column) => isUnreadable(cells.looks[start + column])),
    );
  return isPlain ? cells.matrix(starts, columns) : null;
}

/** Collects rows of numbers, and explains the ones that it cannot take. */
class Table {
  rows = 0;
  columns: number | null;
  readonly #values: Elements;
  readonly #converters: unknown;
  readonly #dtype: DType;
  readonly #dialect: Dialect;
  readonly #chosen: readonly number[] | null;

  constructor(
    dtype: DType,
    dialect: Dialect,
    chosen: readonly number[] | null,
    converters: unknown,
  ) {
    this.#values = new Elements(dtype);
    this.#converters = converters;
    this.#dtype = dtype;
    this.#dialect = dialect;
    this.#chosen = chosen;
    this.columns = chosen?.length ?? null;
  }

  /** Returns what is wrong with the line, if anything. */
  add(line: string): string | null {
    const fields = splitFields(line, this.#dialect);
    if (fields === null) {
      return "a quote is not closed";
    }
    if (fields.length === 0) {
      return null;
    }
    this.columns ??= fields.length;
    if (this.#chosen === null && fields.length !== this.columns) {
      return `the number of columns changed from ${this.columns} to ${fields.length}; usecols picks some`;
    }
    for (let column = 0; column < this.columns; column++) {
      const position = this.#chosen?.[column] ?? column;
      const field = fields.at(position);
      if (field === undefined) {
        return `usecols asks for column ${position}, but there are ${fields.length}${this.#advice(line, "")}`;
      }
      const value = readField(
        field,
        this.#dtype,
        converterFor(this.#converters, position, fields.length),
      );
      if (value === null) {
        return `could not convert ${describe(field)} in column ${position} (from 0) to ${this.#dtype}${this.#advice(line, field)}`;
      }
      this.#values.add(value);
    }
    this.rows++;
    return null;
  }

  #advice(line: string, field: string): string {
    const separator = [";", "\t", ","].find((mark) => line.includes(mark));
    if (line.includes("\0")) {
      return '; the file is binary, or needs { encoding: "utf-16le" }';
    }
    if (separator !== undefined && separator !== (this.#dialect.delimiter ?? "\t")) {
      return `; try { delimiter: ${JSON.stringify(separator)} }`;
    }
    if (field.includes('"') && this.#dialect.quote === null) {
      return `; try { quotechar: '"' }`;
    }
    if (/^\s*[+-]?\d+,\d+\s*$/.test(field)) {
      return "; the decimal mark must be a point, except for np.read_csv";
    }
    return this.rows === 0 ? "; skiprows passes over a header, and usecols leaves out text" : "";
  }

  toArray(): NDArray {
    return this.#values.toArray([this.rows, this.columns ?? 1]);
  }
}

/**
 * Reads a table of numbers from a text file, or from a list of lines. Axes of length 1 are
 * dropped, so one column comes back as a vector.
 * @example np.loadtxt(["t,x", "0,1.5", "1,2.5"], { delimiter: ",", skiprows: 1, usecols: 1 })
 */
export function loadtxt<D extends DTypeSpelling = never>(
  fname: TextSource,
  ...rest: Rest<
    [
      dtype: DTypeLike<D>,
      comments: string | null,
      delimiter: string | null,
      converters: Converter | null,
      skiprows: NumberLike,
      usecols: ShapeLike | null,
      unpack: Flag,
      ndmin: NumberLike,
      encoding: string | null,
      max_rows: NumberLike | null,
    ],
    LoadtxtOptions<D>
  >
): NDArray<Or<D, "float64">>;
export function loadtxt(fname: unknown, ...rest: unknown[]): NDArray {
  const given = bind(
    "loadtxt",
    rest,
    [
      "dtype",
      "comments",
      "delimiter",
      "converters",
      "skiprows",
      "usecols",
      "unpack",
      "ndmin",
      "encoding",
      "max_rows",
    ],
    ["quotechar"],
  );
  const skipped = toCount(given.skiprows ?? 0, "skiprows");
  const most = toRowLimit(given.max_rows);
  const chosen = isNone(given.usecols) ? null : toIntegers(given.usecols, "a column in usecols");
  const [dtype, dialect] = [optionalDType(given.dtype, float64), toDialect(given)];
  refuseQuad("loadtxt()", dtype);
  const { name, text } = openText("loadtxt", fname, given.encoding);
  const body = text.subarray(afterLines(text, skipped));
  const quick =
    dtype.kind === "f" && isNone(given.converters ?? given.max_rows)
      ? readQuickly(body, dialect, chosen)
      : null;
  if (quick !== null) {
    return finishTable(toArray(quick, dtype), given);
  }
  const table = new Table(dtype, dialect, chosen, given.converters);
  let number = skipped;
  for (const line of linesIn(body)) {
    if (table.rows === most) {
      break;
    }
    number++;
    const problem = table.add(line);
    if (problem !== null) {
      throw new ValueError(`${name}, line ${number}: ${problem}`);
    }
  }
  if (table.rows === 0 && most > 0) {
    process.emitWarning(`loadtxt() found no data in ${name}`, "UserWarning");
  }
  return finishTable(table.toArray(), given);
}
