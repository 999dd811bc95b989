/** Finds the character between a table's fields. */

import { describe, ValueError } from "../../../base/errors.js";
import { allAxes } from "../../../base/shape.js";
import type { Marks } from "../cells.js";
import { Cells, LOOKS } from "../cells.js";
import { afterLines } from "../text.js";
import { isMarked, isRule } from "./remarks.js";
import { GAPS } from "./sheet.js";

/** Stands for the delimiter of a table with one column. */
const ABSENT = "\x1f";
const SAMPLE_LINES = 2000;

interface Trial {
  readonly delimiter: string | null;
  readonly cells: Cells;
  readonly width: number;
  /** The rows of the longest unbroken stretch with that width. */
  readonly rows: readonly number[];
}

/** The commonest number of fields in some rows. Of two that are as common, the later one. */
export function usualWidth(cells: Cells, rows: readonly number[]): number {
  const counts = new Map<number, number>();
  let usual = 1;
  for (const width of rows.map((row) => cells.width(row))) {
    counts.set(width, (counts.get(width) ?? 0) + 1);
    usual = (counts.get(width) ?? 0) >= (counts.get(usual) ?? 0) ? width : usual;
  }
  return usual;
}

function isDecoration(cells: Cells, row: number): boolean {
  return (
    isMarked(cells, row) || (cells.looks[cells.firsts[row]] === LOOKS.other && isRule(cells, row))
  );
}

function tried(sample: Buffer, marks: Marks): Trial {
  const cells = new Cells(sample, marks);
  const written = allAxes(cells.rows).filter((row) => !cells.isBlank(row));
  const plain = written.filter((row) => !isDecoration(cells, row));
  const filled = plain.length > 0 ? plain : written;
  // Titles, and a cut last line, have no delimiter however many there are.
  const split = filled.filter((row) => cells.width(row) > 1);
  const isTable =
    split.length > 0 &&
    filled.slice(-2).some((row) => cells.width(row) > 1) &&
    2 * split.length >= filled.length - filled.indexOf(split[0]);
  const width = isTable ? usualWidth(cells, split) : 1;
  const stretches: number[][] = [[]];
  for (const row of filled) {
    if (cells.width(row) === width) {
      stretches[stretches.length - 1].push(row);
    } else {
      stretches.push([]);
    }
  }
  return {
    delimiter: marks.delimiter,
    cells,
    width,
    rows: stretches.reduce((a, b) => (b.length > a.length ? b : a)),
  };
}

function numberShare({ cells, width, rows }: Trial): number {
  const looks = rows.flatMap((row) => [
    ...cells.looks.subarray(cells.firsts[row], cells.firsts[row + 1]),
  ]);
  return looks.filter((look) => look !== LOOKS.other).length / (rows.length * width);
}

/** How many columns hold only numbers and gaps, below a first row that may be their header. */
function numericColumns({ cells, width, rows }: Trial): number {
  const below = rows.length > 1 ? rows.slice(1) : rows;
  return allAxes(width).filter((column) => {
    const fields = below.map((row) => cells.firsts[row] + column);
    const others = fields.filter((field) => cells.looks[field] === LOOKS.other);
    return (
      others.length < fields.length && others.every((field) => GAPS.includes(cells.text(field)))
    );
  }).length;
}

/** Or is it one column, of text such as "Main Street 12" under a one-word header? */
function isPartedByBlanks(trial: Trial): boolean {
  const { cells, width, rows } = trial;
  const hasHeader = allAxes(width).every(
    (at) => cells.looks[cells.firsts[rows[0]] + at] === LOOKS.other,
  );
  const isTitled = rows[0] > 0 && !isDecoration(cells, rows[0] - 1);
  return (
    width > 1 &&
    (numberShare(trial) >= 0.5 || (numericColumns(trial) > 0 && (hasHeader || !isTitled)))
  );
}

/** Two columns without a header, or one of numbers such as 1,5? */
function couldBeFractions({ cells, width, rows }: Trial): boolean {
  return (
    width === 2 &&
    !(rows[0] > 0 && isMarked(cells, rows[0] - 1) && cells.width(rows[0] - 1) === 2) &&
    rows.every((row) =>
      /^[+-]?(?:\d+|\d{1,3}(?:[. ]\d{3})+),\d+$/.test(
        [0, 1].map((at) => cells.text(cells.firsts[row] + at)).join(),
      ),
    )
  );
}

export function findDelimiter(
  name: string,
  text: Buffer,
  others: Omit<Marks, "delimiter">,
  decimal: string | null,
): string | null {
  const sample = text.subarray(0, afterLines(text, SAMPLE_LINES));
  const trials = ["\t", ";", "|", ","]
    .filter((delimiter) => sample.includes(delimiter))
    .map((delimiter) => tried(sample, { ...others, delimiter }))
    .filter(
      (trial) =>
        trial.width > 1 && !(trial.delimiter === "," && decimal === "," && couldBeFractions(trial)),
    )
    .sort((a, b) => b.rows.length - a.rows.length);
  const [best, next] = trials;
  const blanks = (): Trial => tried(sample, { ...others, delimiter: null });
  if (best === undefined) {
    return isPartedByBlanks(blanks()) && decimal !== "," ? null : ABSENT;
  }
  // In "1,5 2,5" the commas mark decimals.
  if (
    best.delimiter === "," &&
    best.width > 2 &&
    /\d,\d+ +[-+]?\d+,\d/.test(best.cells.line(best.rows[best.rows.length - 1]))
  ) {
    const trial = blanks();
    if (trial.rows.length >= best.rows.length && numericColumns(trial) === trial.width) {
      return null;
    }
  }
  // Commas inside fields are everyday, and the other delimiters inside fields are not.
  if (
    next?.rows.length === best.rows.length &&
    (next.delimiter !== "," || (numberShare(best) === 0 && numberShare(next) > 0))
  ) {
    throw new ValueError(
      `${name}: both ${describe(best.delimiter)} and ${describe(next.delimiter)} part every line evenly; choose with { delimiter: ${describe(best.delimiter)} }`,
    );
  }
  if (best.delimiter === "," && decimal === null && couldBeFractions(best)) {
    throw new ValueError(
      `${name}, line ${best.cells.lineOf(best.cells.firsts[best.rows[0]])}: the comma may part two columns or mark decimals; choose with { delimiter: "," } or { decimal: "," }`,
    );
  }
  return best.delimiter;
}
