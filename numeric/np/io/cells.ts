/** Delimited text, split and read natively. native/io/table.h is the other side. */

import { addon } from "../../base/addon.js";
import { float64 } from "../../base/dtype.js";
import type { NDArray } from "../../engine/ndarray.js";
import { arrayFromBytes } from "../../engine/transfer.js";
import { afterLines } from "./text.js";

/**
 * What a field looks like. "Or thousands" means like 1.234 or 1,234, which is read as a fraction.
 */
export const LOOKS = {
  empty: 0,
  plain: 1,
  point: 2,
  comma: 3,
  pointOrThousands: 4,
  commaOrThousands: 5,
  inexact: 6,
  other: 7,
} as const;

/** Each is an ASCII character. No delimiter means runs of blanks. */
export interface Marks {
  readonly delimiter: string | null;
  readonly quote: string | null;
  readonly comment: string | null;
}

export class Cells {
  /** For each field, in the order of the text. */
  readonly values: Float64Array<ArrayBuffer>;
  readonly looks: Uint8Array;
  /** The first field of each row, and then the number of fields. */
  readonly firsts: Uint32Array;
  readonly rows: number;
  /** The last field opens a quote that is never closed. */
  readonly isUnclosed: boolean;
  readonly #text: Buffer;
  readonly #quote: string | null;
  readonly #starts: Uint32Array;
  readonly #ends: Uint32Array;

  constructor(text: Buffer, marks: Marks) {
    const [delimiter, quote, comment] = [marks.delimiter, marks.quote, marks.comment].map(
      (mark) => mark?.charCodeAt(0) ?? 0,
    );
    const [fields, rows] = addon().splitTable(text, delimiter, quote, comment);
    const buffers = [8 * fields, fields, 4 * fields, 4 * fields, 4 * (rows + 1)].map(
      (bytes) => new ArrayBuffer(bytes),
    );
    [, this.rows, this.isUnclosed] = addon().splitTable(
      text,
      delimiter,
      quote,
      comment,
      ...buffers,
    );
    this.values = new Float64Array(buffers[0]);
    this.looks = new Uint8Array(buffers[1]);
    [this.#starts, this.#ends, this.firsts] = buffers
      .slice(2)
      .map((buffer) => new Uint32Array(buffer));
    this.#text = text;
    this.#quote = marks.quote;
  }

  width(row: number): number {
    return this.firsts[row + 1] - this.firsts[row];
  }

  isBlank(row: number): boolean {
    for (let field = this.firsts[row]; field < this.firsts[row + 1]; field++) {
      if (this.looks[field] !== LOOKS.empty) {
        return false;
      }
    }
    return true;
  }

  /** Without its quotes, or the blanks outside them. */
  text(field: number): string {
    const raw = this.#text.toString("utf8", this.#starts[field], this.#ends[field]).trim();
    const quote = this.#quote;
    return raw.length > 1 && raw[0] === quote && raw.endsWith(quote)
      ? raw.slice(1, -1).replaceAll(quote + quote, quote)
      : raw;
  }

  texts(row: number): string[] {
    return Array.from({ length: this.width(row) }, (_, at) => this.text(this.firsts[row] + at));
  }

  /** A row as it is written. */
  line(row: number): string {
    const [first, last] = [this.firsts[row], this.firsts[row + 1] - 1];
    return this.#text.toString("utf8", this.#starts[first], this.#ends[last]);
  }

  startsWith(row: number, character: string): boolean {
    return this.#text[this.#starts[this.firsts[row]]] === character.charCodeAt(0);
  }

  precedesEmptyLine(row: number): boolean {
    const next = this.#text[afterLines(this.#text, 1, this.#ends[this.firsts[row + 1] - 1])];
    return next === 10 || next === 13;
  }

  /** Counted from 1. It reads the text up to there, so it is for messages. */
  lineOf(field: number): number {
    let line = 0;
    for (let at = 0; at <= this.#starts[field] && at < this.#text.length; line++) {
      at = afterLines(this.#text, 1, at);
    }
    return Math.max(line, 1);
  }

  /** The values of some columns, in the rows that begin at the fields `starts`. */
  matrix(starts: Uint32Array, columns: readonly number[]): NDArray {
    // Moving each value toward the front overwrites none that is still needed, if the columns are in order.
    const isInOrder = columns.every((column, at) => at === 0 || column > columns[at - 1]);
    const { values } = this;
    const packed = isInOrder
      ? values.subarray(0, starts.length * columns.length)
      : new Float64Array(starts.length * columns.length);
    for (let row = 0, next = 0; row < starts.length; row++) {
      for (let at = 0; at < columns.length; at++) {
        packed[next++] = values[starts[row] + columns[at]];
      }
    }
    return arrayFromBytes(packed, [starts.length, columns.length], float64);
  }
}
