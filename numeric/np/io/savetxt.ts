/** Writes tables as text. */

import { gzipSync } from "node:zlib";
import { refuseQuad } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import type { Scalar } from "../../base/scalar.js";
import type { Rest } from "../../engine/arguments.js";
import { bind, toChoice, toText } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { readElements } from "../../engine/transfer.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { imaginaryPart, realPart } from "../elementwise/parts.js";
import { sliceOf } from "../indexing/along.js";
import { stack } from "../manipulation/join.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { compileFormat, countConversions } from "../printing/printf.js";
import { writeAtomically } from "./atomic.js";
import type { Path } from "./paths.js";
import { toPath } from "./paths.js";

export interface SavetxtOptions {
  /**
   * A format in Python's `%` style for each number, a list with one for each column, or one for a
   * whole row. "%.18e" by default.
   */
  fmt?: string | readonly string[];
  /** A space by default. */
  delimiter?: string;
  newline?: string;
  header?: string;
  footer?: string;
  /** What goes before each line of the header and the footer; "# " by default. */
  comments?: string;
  encoding?: "utf-8" | "utf8" | "latin1" | null;
}

export function* rowsInBatches(matrix: NDArray): Generator<Scalar[][]> {
  const [rows, columns] = matrix.layout.shape;
  const step = Math.ceil(2 ** 16 / (columns || 1));
  for (let start = 0; start < rows; start += step) {
    const values = readElements(sliceOf(matrix, 0, start, start + step));
    yield Array.from({ length: Math.min(step, rows - start) }, (_, row) =>
      values.slice(row * columns, (row + 1) * columns),
    );
  }
}

function rowTemplate(fmt: unknown, delimiter: string, columns: number, isComplex: boolean): string {
  const between = delimiter.replaceAll("%", "%%");
  if (Array.isArray(fmt)) {
    return fmt.map((format) => toText(format, "each format")).join(between);
  }
  const format = toText(fmt, "fmt");
  return countConversions(format) === 1
    ? new Array(columns).fill(isComplex ? ` (${format}+${format}j)` : format).join(between)
    : format;
}

/**
 * Writes a vector or a matrix as lines of text. A path that ends in `.gz` is compressed. An old
 * file is replaced only once the new one is complete.
 *
 * @example
 * np.savetxt("table.csv", np.eye(2), { fmt: "%.3f", delimiter: ",", header: "a,b" })
 */
export function savetxt(
  fname: Path,
  X: ArrayLike,
  ...rest: Rest<[fmt: string | readonly string[], delimiter: string], SavetxtOptions>
): void {
  const given = bind("savetxt", rest, [
    "fmt",
    "delimiter",
    "newline",
    "header",
    "footer",
    "comments",
    "encoding",
  ]);
  const array = toArray(X);
  refuseQuad("savetxt()", array.dtype);
  if (array.ndim !== 1 && array.ndim !== 2) {
    throw new ValueError(`savetxt() writes a vector or a matrix, not ${array.ndim} dimensions`);
  }
  const columns = array.layout.shape[1] ?? 1;
  const isComplex = array.dtype.kind === "c";
  const parts = reshapeTo(isComplex ? stack([realPart(array), imaginaryPart(array)], -1) : array, [
    array.length,
    isComplex ? 2 * columns : columns,
  ]);
  const format = compileFormat(
    rowTemplate(
      given.fmt ?? "%.18e",
      toText(given.delimiter ?? " ", "delimiter"),
      columns,
      isComplex,
    ),
    parts.layout.shape[1],
    parts.dtype,
  );
  const newline = toText(given.newline ?? "\n", "newline");
  const mark = toText(given.comments ?? "# ", "comments");
  const [header, footer] = (["header", "footer"] as const)
    .map((key) => toText(given[key] ?? "", key))
    .map((text) => text && mark + text.split("\n").join(`\n${mark}`) + newline);
  const encoding = toChoice(given.encoding, "encoding", ["utf-8", "utf8", "latin1"], "utf8");
  const isZipped = toPath(fname).endsWith(".gz");
  writeAtomically(fname, (write) => {
    const emit = (text: string): void => {
      if (encoding === "latin1" && /[\u0100-\uffff]/.test(text)) {
        throw new ValueError(`${describe(text)} cannot be written as latin1`);
      }
      write(isZipped ? gzipSync(Buffer.from(text, encoding)) : Buffer.from(text, encoding));
    };
    emit(header);
    for (const rows of rowsInBatches(parts)) {
      emit(
        rows
          .map((row) => (isComplex ? format(row).replaceAll("+-", "-") : format(row)) + newline)
          .join(""),
      );
    }
    emit(footer);
  });
}
