/** A table's cells, with what is needed to judge them and to point at them. */

import { float64 } from "../../../base/dtype.js";
import { ValueError } from "../../../base/errors.js";
import type { Scalar } from "../../../base/scalar.js";
import type { Marks } from "../cells.js";
import { Cells, LOOKS } from "../cells.js";
import { parseField } from "../fields.js";

export const GAPS = [
  "NA",
  "N/A",
  "n/a",
  "na",
  "#N/A",
  "<NA>",
  "null",
  "NULL",
  "None",
  "-",
  "--",
  "–",
  "—",
  "?",
  ".",
];
/** A number with grouped thousands, by its decimal mark. */
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([,' \u00a0\u202f])\d{3}(?:\1\d{3})*(?:\.\d*)?$|^[+-]?\d+(?:\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([.' \u00a0\u202f])\d{3}(?:\1\d{3})*(?:,\d*)?$|^[+-]?\d+(?:,\d*)?$/,
};

export type Mark = keyof typeof GROUPED;

/**
 * The value of a number as a spreadsheet shows it, or null if it is not one with this decimal mark.
 */
export function groupedValue(text: string, mark: Mark): number | null {
  const plain = text.replace(/^−/, "-");
  return plain.length < 40 && GROUPED[mark].test(plain)
    ? Number(plain.replace(mark === "." ? /[^\d.-]/g : /[^\d,-]/g, "").replace(",", "."))
    : null;
}

export class Sheet {
  readonly name: string;
  readonly cells: Cells;
  readonly delimiter: string | null;
  readonly #gaps: ReadonlySet<string>;
  readonly #namedGaps: readonly (string | number)[];

  constructor(name: string, text: Buffer, marks: Marks, gaps: readonly unknown[]) {
    this.name = name;
    this.cells = new Cells(text, marks);
    this.delimiter = marks.delimiter;
    this.#namedGaps = gaps.map((gap) => (typeof gap === "number" ? gap : String(gap).trim()));
    this.#gaps = new Set([...GAPS, ...this.#namedGaps.map(String)]);
  }

  /** The numbers, such as -999, that the caller has named as gaps, in a column with this mark. */
  gapValues(mark: Mark): Set<Scalar> {
    return new Set(
      this.#namedGaps.flatMap((gap) =>
        typeof gap === "number" ? gap : (groupedValue(gap, mark) ?? parseField(gap, float64) ?? []),
      ),
    );
  }

  isNamedGap(text: string): boolean {
    return this.#namedGaps.includes(text);
  }

  content(field: number): "gap" | "number" | "text" {
    const look = this.cells.looks[field];
    if (look !== LOOKS.other) {
      return look === LOOKS.empty ? "gap" : "number";
    }
    const text = this.cells.text(field);
    return text === "" || this.#gaps.has(text)
      ? "gap"
      : (groupedValue(text, ".") ?? groupedValue(text, ",")) === null
        ? "text"
        : "number";
  }

  place(field: number): string {
    return `${this.name}, line ${this.cells.lineOf(field)}`;
  }

  problem(field: number, text: string): Error {
    return new ValueError(`${this.place(field)}: ${text}`);
  }
}
