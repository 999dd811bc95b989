/** Finds the lines that decorate a table: comments such as `savetxt` writes, and ruled lines. */

import { allAxes } from "../../../base/shape.js";
import { Cells, LOOKS } from "../cells.js";
import type { Sheet } from "./sheet.js";

/** Whether a row starts with `#` and a blank. A column may be called `#`, and a colour `#fff`. */
export function isMarked(cells: Cells, row: number): boolean {
  return cells.startsWith(row, "#") && /^#(?:\s|$)/.test(cells.line(row));
}

/** Whether a row is only dashes or the like, as under a header. */
export function isRule(cells: Cells, row: number): boolean {
  return (
    cells.texts(row).every((text) => /^[-=_–—─:+| ]*$/.test(text)) &&
    /[-=_–—─]/.test(cells.line(row))
  );
}

function contentsOf(sheet: Sheet, row: number): string[] {
  const { cells } = sheet;
  return allAxes(cells.width(row)).map((at) => sheet.content(cells.firsts[row] + at));
}

function hasNumber(sheet: Sheet, row: number): boolean {
  return contentsOf(sheet, row).includes("number");
}

/** The marked rows, but for those that would pass as data whose first column is text. */
export function remarksAmong(sheet: Sheet, rows: Uint32Array): number[] {
  const { cells } = sheet;
  const marked: number[] = [];
  for (let at = 0; at < rows.length; at++) {
    if (cells.looks[cells.firsts[rows[at]]] === LOOKS.other && isMarked(cells, rows[at])) {
      marked.push(rows[at]);
    }
  }
  const model =
    marked.length === 0
      ? undefined
      : rows.findLast((row) => !isMarked(cells, row) && hasNumber(sheet, row));
  if (model === undefined) {
    return [];
  }
  const usual = contentsOf(sheet, model);
  const firstUnmarked = rows.find((row) => !isMarked(cells, row)) ?? 0;
  const couldBeData = (row: number): boolean =>
    usual[0] === "text" &&
    cells.width(row) === usual.length &&
    (row > firstUnmarked ||
      contentsOf(sheet, row).every((content, at) => content !== "text" || usual[at] !== "number"));
  return marked.filter((row) => !couldBeData(row));
}

/**
 * The ruled lines above the numbers, under a header that holds numbers, and at the foot. A row such
 * as `-,-` is not among them, since it may be one of gaps.
 */
export function rulesAmong(sheet: Sheet, rows: readonly number[], last: number): number[] {
  const firstNumeric = rows.findIndex((row) => hasNumber(sheet, row));
  const isHeader = firstNumeric === 0 && contentsOf(sheet, rows[0]).includes("text");
  const candidates =
    firstNumeric < 0
      ? rows.slice(1, 2)
      : [...rows.slice(0, firstNumeric + (isHeader ? 2 : 0)), last];
  return candidates.filter(
    (row) => isRule(sheet.cells, row) && contentsOf(sheet, row).includes("text"),
  );
}

/**
 * The names in a comment, if it has one for each column of the row `data`. `savetxt` writes a header
 * as it is given, so its delimiter need not be the table's.
 */
export function namesIn(sheet: Sheet, remark: number, data: number): string[] | null {
  const { cells, delimiter } = sheet;
  const text = Buffer.from(cells.line(remark).slice(1).trim());
  const width = cells.width(data);
  const filled = cells.texts(data).findLastIndex((field) => field !== "") + 1;
  const others = [",", ";", "\t"].filter((mark) => text.includes(mark));
  const delimiters = delimiter === null ? [...others, null] : [delimiter, ...others, null];
  for (const mark of delimiters) {
    const split = new Cells(text, { delimiter: mark, quote: '"', comment: null });
    const names = split.rows === 1 ? split.texts(0) : [];
    const fits = mark === delimiter ? names.length >= filled : names.length === width;
    if (fits && names.slice(width).every((name) => name === "")) {
      return allAxes(width).map((at) => names[at] ?? "");
    }
  }
  // Here the mark itself heads a column that numbers the rows.
  const isCounted =
    cells.width(remark) === width && cells.looks[cells.firsts[data]] === LOOKS.plain;
  return isCounted && delimiter === null ? cells.texts(remark) : null;
}
