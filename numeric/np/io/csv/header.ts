/** Tells a table's titles, its header and its rows apart. */

import { ValueError } from "../../../base/errors.js";
import { allAxes } from "../../../base/shape.js";
import { LOOKS } from "../cells.js";
import { usualWidth } from "./delimiter.js";
import { dropsDashes, warnOfGapRows, warnOfTotal } from "./omissions.js";
import { namesIn, remarksAmong, rulesAmong } from "./remarks.js";
import type { Sheet } from "./sheet.js";

const SAMPLE_ROWS = 1000;

export interface Outline {
  /** Empty where a column has none. */
  readonly names: readonly string[];
  /** Whether the names are from a comment, which might have been only a title. */
  readonly isFromRemark: boolean;
  /** The first field of each row of data. */
  readonly starts: Uint32Array;
}

/** The top of a table, by what each cell holds. */
class Top {
  readonly rows: readonly number[];
  readonly width: number;
  readonly #sheet: Sheet;
  readonly #contents: readonly (readonly string[])[];
  readonly #isNumeric: readonly boolean[];

  constructor(sheet: Sheet, rows: readonly number[]) {
    const { cells } = sheet;
    this.rows = rows;
    this.#sheet = sheet;
    const split = rows.filter((row) => cells.width(row) > 1);
    this.width = usualWidth(cells, split.length > 0 ? split : rows);
    this.#contents = rows.map((row) =>
      allAxes(cells.width(row)).map((at) => sheet.content(cells.firsts[row] + at)),
    );
    const full = this.#contents.filter(({ length }) => length === this.width);
    const lower = full.slice(Math.floor(full.length / 2));
    this.#isNumeric = allAxes(this.width).map((column) => {
      const count = (among: typeof full, content: string): number =>
        among.filter((row) => row[column] === content).length;
      return count(full, "number") > 0 && count(lower, "number") >= count(lower, "text");
    });
  }

  texts(at: number): string[] {
    return this.#sheet.cells.texts(this.rows[at]);
  }

  /** Up to its last cell that is not empty. */
  reach(at: number): number {
    return this.texts(at).findLastIndex((text) => text !== "") + 1;
  }

  hasWords(at: number): boolean {
    return this.#contents[at].some(
      (content, column) => content === "text" && this.#isNumeric[column],
    );
  }

  /** Such a row is data with a mistake in it, if another above can be the header. */
  isMostlyNumbers(at: number): boolean {
    const numeric = this.#contents[at].filter((_, column) => this.#isNumeric[column]);
    return 2 * numeric.filter((content) => content === "number").length >= numeric.length;
  }

  isData(at: number): boolean {
    const row = this.#contents[at];
    return (
      row.length >= this.width - 1 &&
      !this.hasWords(at) &&
      row.some((content, column) => content === "number" && this.#isNumeric[column])
    );
  }

  /** A first row whose text cells are unlike those below may be names, such as those of years. */
  couldBeNames(at: number): boolean {
    return this.texts(at).some((text, column) => {
      const isLabel = this.#contents[at][column] === "text" && !/\d/.test(text);
      return (
        (column === 0 && text === "") ||
        (isLabel && !this.rows.some((_, other) => other > at && this.texts(other)[column] === text))
      );
    });
  }

  /** Names are seldom fractions. */
  hasFraction(at: number): boolean {
    return this.texts(at).some((text, column) => this.#isNumeric[column] && /[.,]\d/.test(text));
  }

  problem(at: number, text: string): Error {
    return this.#sheet.problem(this.#sheet.cells.firsts[this.rows[at]], text);
  }
}

/** The names in the last comment above the row `data` that has as many as there are columns. */
function remarkedNames(sheet: Sheet, remarks: readonly number[], data: number): string[] | null {
  const { cells } = sheet;
  const [chosen, rival] = remarks
    .filter((row) => row < data)
    .slice(-SAMPLE_ROWS)
    .map((row) => ({ row, names: namesIn(sheet, row, data) }))
    .filter(({ names }) => names !== null)
    .reverse();
  if (
    rival !== undefined &&
    cells.width(data) > 1 &&
    cells.width(rival.row) === cells.width(chosen.row)
  ) {
    const [line, other] = [chosen, rival].map(({ row }) => cells.lineOf(cells.firsts[row]));
    process.emitWarning(
      `${sheet.name}, line ${line}: the names are taken from this comment, though line ${other} would fit too; { skiprows: [${line - 1}] } drops this one`,
      "UserWarning",
    );
  }
  return chosen?.names ?? null;
}

/**
 * The place among the top rows of the first that is not a title, and whether it is a header. In
 * place of that it may give the names in a comment above.
 */
function findStart(
  sheet: Sheet,
  top: Top,
  asked: boolean | null,
  remarks: readonly number[],
): [at: number, header: boolean | string[]] {
  const places = allAxes(top.rows.length);
  const reach = Math.max(
    ...places
      .filter((at) => sheet.cells.width(top.rows[at]) === top.width)
      .map((at) => top.reach(at)),
  );
  const isTitle = (at: number): boolean =>
    top.reach(at) <= Math.max(reach / 2, Math.min(reach - 1, 1)) && !top.isData(at);
  const firstFull = Math.max(
    places.findIndex((at) => !isTitle(at)),
    0,
  );
  const firstData = places.findIndex(
    (at) =>
      top.isData(at) &&
      !(
        at + 1 < places.length &&
        top.reach(at) < reach &&
        top.hasWords(at + 1) &&
        top.reach(at + 1) === reach
      ),
  );
  const remarked =
    asked !== false &&
    firstData >= 0 &&
    (top.isMostlyNumbers(firstFull) || !top.hasWords(firstFull)) &&
    !places.slice(firstFull + 1, firstData).some((at) => top.hasWords(at))
      ? remarkedNames(sheet, remarks, top.rows[firstFull])
      : null;
  if (remarked !== null) {
    return [firstFull, remarked];
  }
  if (asked !== null) {
    return [firstFull, asked];
  }
  if (firstData < 0) {
    if (firstFull < places.length - 1) {
      process.emitWarning(
        `${sheet.name} has no column of numbers, so its first row is taken as the header; { header: false } keeps it as data`,
        "UserWarning",
      );
    }
    return [firstFull, true];
  }
  const header = places
    .slice(0, firstData)
    .findLast(
      (at) => top.hasWords(at) && !isTitle(at) && !(at > firstFull && top.isMostlyNumbers(at)),
    );
  if (header === undefined) {
    if (top.couldBeNames(firstFull) && top.hasFraction(firstFull)) {
      process.emitWarning(
        `${sheet.place(sheet.cells.firsts[top.rows[firstFull]])}: this row is taken as data; { header: true } makes it the columns' names, and { header: false } confirms it`,
        "UserWarning",
      );
    } else if (top.couldBeNames(firstFull)) {
      throw top.problem(
        firstFull,
        "this row may be the columns' names or data; choose with { header: true } or { header: false }",
      );
    }
    return [firstFull, false];
  }
  const rival = places
    .slice(0, header)
    .findLast(
      (at) =>
        top.reach(at) >= top.reach(header) &&
        sheet.cells.width(top.rows[at]) === sheet.cells.width(top.rows[header]),
    );
  if (rival !== undefined && reach > 1) {
    const [upper, lower] = [rival, header].map((at) =>
      sheet.cells.lineOf(sheet.cells.firsts[top.rows[at]]),
    );
    throw top.problem(
      header,
      `this line or line ${upper} may be the header; { skiprows: [${lower - 1}] } drops this one, and { skiprows: ${upper} } the other`,
    );
  }
  return [header, true];
}

function without(rows: Uint32Array, dropped: readonly number[]): Uint32Array {
  const set = new Set(dropped);
  return set.size === 0 ? rows : rows.filter((row) => !set.has(row));
}

/** The rows that are not blank, but for the last `footer` of them. */
function filledRows({ cells }: Sheet, footer: number): Uint32Array {
  const filled = new Uint32Array(cells.rows);
  let count = 0;
  for (let row = 0; row < cells.rows; row++) {
    filled[count] = row;
    count += Number(!cells.isBlank(row));
  }
  return filled.subarray(0, Math.max(count - footer, 0));
}

export function outlineOf(sheet: Sheet, asked: boolean | null, footer: number): Outline {
  const { cells } = sheet;
  const filled = filledRows(sheet, footer);
  if (filled.length === 0) {
    throw new ValueError(`${sheet.name}, line 1: there is no table in the file`);
  }
  const remarks = remarksAmong(sheet, filled);
  const plain = without(filled, remarks);
  const rules = rulesAmong(sheet, [...plain.subarray(0, SAMPLE_ROWS)], plain[plain.length - 1]);
  const rows = without(plain, rules);
  const top = new Top(sheet, [...rows.subarray(0, SAMPLE_ROWS)]);
  const isUnderlined = rows.length > 1 && rules.some((row) => rows[0] < row && row < rows[1]);
  const [first, header] = findStart(
    sheet,
    top,
    asked ?? (isUnderlined && top.isData(0) ? true : null),
    remarks,
  );
  const names = Array.isArray(header)
    ? header
    : header
      ? top.texts(first).map((name, at) => (at === 0 ? name.replace(/^# +/, "") : name).trim())
      : new Array<string>(top.width).fill("");
  const below = rows.subarray(first + Number(header === true));
  const body = below.subarray(
    Number(header !== false && below.length > 0 && dropsDashes(sheet, below[0])),
  );
  const isEmpty = (row: number, column: number): boolean =>
    column >= cells.width(row) || cells.looks[cells.firsts[row] + column] === LOOKS.empty;
  // A delimiter at the end of each line makes no column.
  const written = names.length;
  while (
    names.length > 1 &&
    names.at(-1) === "" &&
    body.every((row) => isEmpty(row, names.length - 1))
  ) {
    names.pop();
  }
  for (const row of body) {
    const width = cells.width(row);
    if (
      width !== names.length &&
      (width < names.length ||
        (width !== written && width !== top.width) ||
        allAxes(width)
          .slice(names.length)
          .some((column) => !isEmpty(row, column)))
    ) {
      throw sheet.problem(
        cells.firsts[row],
        `there are ${width} fields, but the table has ${names.length} columns. If the file is not truncated or damaged, set delimiter, skiprows or skipfooter`,
      );
    }
  }
  warnOfGapRows(sheet, rows[first], body, names.length);
  warnOfTotal(sheet, body);
  return {
    names,
    isFromRemark: Array.isArray(header),
    starts: body.map((row) => cells.firsts[row]),
  };
}
