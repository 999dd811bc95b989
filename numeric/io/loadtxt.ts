import {
  bind,
  isNone,
  type Rest,
  type ShapeLike,
  toFlag,
  toInteger,
  toIntegers,
} from "../core/arguments.js";
import {
  type DType,
  type DTypeLike,
  type DTypeName,
  float64,
  optionalDType,
} from "../core/dtype.js";
import { describe, ValueError } from "../core/errors.js";
import type { NDArray } from "../core/ndarray.js";
import { writeScalar } from "../core/scalar.js";
import { arrayFromBytes } from "../core/transfer.js";
import type { Or } from "../core/types.js";
import { reshapeTo, reversedAxes } from "../manipulation/reshape.js";
import { type Dialect, parseField, splitFields } from "./fields.js";
import { linesOf } from "./text.js";

export interface LoadtxtOptions<D extends DTypeName> {
  dtype?: DTypeLike<D>;
  /** What starts a comment; "#" by default. */
  comments?: string | readonly string[] | null;
  /** The character between fields; white space by default. */
  delimiter?: string | null;
  /** Lines to pass over at the start, such as a header. */
  skiprows?: number;
  /** The columns to read, counted from 0. The others may hold anything. */
  usecols?: ShapeLike | null;
  /** True transposes the result, so that it destructures into columns. */
  unpack?: boolean;
  /** The fewest axes that the result may have: 0, 1 or 2. */
  ndmin?: number;
  /** UTF-8 by default. A byte-order mark is obeyed. */
  encoding?: string | null;
  max_rows?: number | null;
  /** The character that quotes a field. */
  quotechar?: string | null;
}

function toCharacter(value: unknown, what: string): string | null {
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

function toDialect(given: {
  delimiter?: unknown;
  comments?: unknown;
  quotechar?: unknown;
}): Dialect {
  const comments: unknown[] = given.comments === null ? [] : [given.comments ?? "#"].flat();
  if (
    !comments.every((comment): comment is string => typeof comment === "string" && comment !== "")
  ) {
    throw new TypeError("comments must be a string or a list of strings, none of them empty");
  }
  const delimiter = toCharacter(given.delimiter, "delimiter");
  const quote = toCharacter(given.quotechar, "quotechar");
  if (delimiter !== null && (comments.includes(delimiter) || delimiter === quote)) {
    throw new TypeError(`the delimiter ${describe(delimiter)} also marks comments or quotes`);
  }
  return { delimiter, comments, quote };
}

function toCount(value: unknown, what: string): number {
  const count = toInteger(value, what);
  if (count < 0) {
    throw new ValueError(`${what} must not be negative, but is ${count}`);
  }
  return count;
}

/** Collects rows of numbers, and explains the ones that it cannot take. */
class Table {
  rows = 0;
  columns: number | null;
  #view = new DataView(new ArrayBuffer(4096));
  #bytes = 0;
  readonly #dtype: DType;
  readonly #dialect: Dialect;
  readonly #chosen: readonly number[] | null;

  constructor(dtype: DType, dialect: Dialect, chosen: readonly number[] | null) {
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
      const value = parseField(field, this.#dtype);
      if (value === null) {
        return `could not convert ${describe(field)} in column ${position} (from 0) to ${this.#dtype}${this.#advice(line, field)}`;
      }
      this.#reserve();
      writeScalar(this.#view, this.#bytes, this.#dtype, value);
      this.#bytes += this.#dtype.itemsize;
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
      return "; the decimal mark must be a point";
    }
    return this.rows === 0 ? "; skiprows passes over a header, and usecols leaves out text" : "";
  }

  #reserve(): void {
    if (this.#bytes === this.#view.byteLength) {
      const larger = new Uint8Array(2 * this.#bytes);
      larger.set(new Uint8Array(this.#view.buffer));
      this.#view = new DataView(larger.buffer);
    }
  }

  toArray(): NDArray {
    const bytes = new Uint8Array(this.#view.buffer, 0, this.#bytes);
    return arrayFromBytes(bytes, [this.rows, this.columns ?? 1], this.#dtype);
  }
}

/**
 * Reads a table of numbers from a text file, or from a list of lines. Axes of length 1 are
 * dropped, so one column comes back as a vector.
 * @example np.loadtxt(["t,x", "0,1.5", "1,2.5"], { delimiter: ",", skiprows: 1, usecols: 1 })
 */
export function loadtxt<D extends DTypeName = never>(
  fname: string | URL | readonly string[],
  ...rest: Rest<
    [dtype: DTypeLike<D>, comments: string | null, delimiter: string | null],
    LoadtxtOptions<D>
  >
): NDArray<Or<D, "float64">>;
export function loadtxt(fname: unknown, ...rest: unknown[]): NDArray {
  const given = bind(
    "loadtxt",
    rest,
    ["dtype", "comments", "delimiter"],
    ["skiprows", "usecols", "unpack", "ndmin", "encoding", "max_rows", "quotechar"],
  );
  const isPath = typeof fname === "string" || fname instanceof URL;
  if (!isPath && !(Array.isArray(fname) && fname.every((line) => typeof line === "string"))) {
    throw new TypeError(`loadtxt() takes a path or a list of lines, not ${describe(fname)}`);
  }
  const skipped = toCount(given.skiprows ?? 0, "skiprows");
  const most = isNone(given.max_rows)
    ? Number.POSITIVE_INFINITY
    : toCount(given.max_rows, "max_rows");
  const rank = toCount(given.ndmin ?? 0, "ndmin");
  if (rank > 2) {
    throw new ValueError(`ndmin must be 0, 1 or 2, not ${rank}`);
  }
  const chosen = isNone(given.usecols) ? null : toIntegers(given.usecols, "a column in usecols");
  const table = new Table(optionalDType(given.dtype, float64), toDialect(given), chosen);
  const source = isPath ? String(fname) : "the text";
  let number = 0;
  for (const line of isPath ? linesOf(fname, given.encoding) : fname) {
    if (table.rows === most) {
      break;
    }
    const problem = ++number > skipped ? table.add(line) : null;
    if (problem !== null) {
      throw new ValueError(`${source}, line ${number}: ${problem}`);
    }
  }
  if (table.rows === 0 && most > 0) {
    process.emitWarning(`loadtxt() found no data in ${source}`, "UserWarning");
  }
  let array = table.toArray();
  const squeezed = array.layout.shape.filter((extent) => extent !== 1);
  if (rank < 2 && squeezed.length < 2) {
    array = reshapeTo(array, squeezed.length < rank ? [1] : squeezed);
  }
  return toFlag(given.unpack, "unpack", false) ? reversedAxes(array) : array;
}
