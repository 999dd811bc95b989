/** Decides which columns hold numbers, and what their commas and points mean. */

import { describe } from "../../../base/errors.js";
import { allAxes } from "../../../base/shape.js";
import { LOOKS } from "../cells.js";
import type { Mark, Sheet } from "./sheet.js";
import { groupedValue } from "./sheet.js";

/**
 * Words in more of a column than this share make it a text column. Fewer are taken for mistakes.
 */
const FEW_WORDS = 0.1;
/** A column with this many words and no number is text, whatever follows. */
const ENOUGH_WORDS = 100;

/** What a column holds. Each field is the first that shows something, or -1. */
class Census {
  numbers = 0;
  words = 0;
  word = -1;
  inexact = -1;
  /** Numbers that can have only this decimal mark. */
  readonly sure = { ".": -1, ",": -1 };
  /** Numbers such as 1.234, by the mark in them. */
  readonly unsure = { ".": -1, ",": -1 };
  /** Whether any number was not read natively. */
  hasGrouped = false;

  add(sheet: Sheet, field: number): void {
    const content = sheet.content(field);
    if (content === "text") {
      this.word = this.words++ === 0 ? field : this.word;
    } else if (content === "number") {
      this.numbers++;
      this.#addNumber(sheet, field);
    }
  }

  #addNumber({ cells }: Sheet, field: number): void {
    const look = cells.looks[field];
    const note = (firsts: Census["sure"], mark: Mark): void => {
      firsts[mark] = firsts[mark] < 0 ? field : firsts[mark];
    };
    if (look === LOOKS.point || look === LOOKS.comma) {
      note(this.sure, look === LOOKS.point ? "." : ",");
    } else if (look === LOOKS.pointOrThousands || look === LOOKS.commaOrThousands) {
      note(this.unsure, look === LOOKS.pointOrThousands ? "." : ",");
    } else if (look === LOOKS.inexact) {
      this.inexact = this.inexact < 0 ? field : this.inexact;
    } else if (look === LOOKS.other) {
      this.hasGrouped = true;
      const fitting = MARKS.filter((mark) => groupedValue(cells.text(field), mark) !== null);
      if (fitting.length === 1) {
        note(this.sure, fitting[0]);
      }
    }
  }
}

const MARKS = [".", ","] as const;

function opposite(mark: Mark): Mark {
  return mark === "." ? "," : ".";
}

export function takeCensus(sheet: Sheet, starts: Uint32Array, width: number): Census[] {
  const censuses = allAxes(width).map(() => new Census());
  // For each column, a bit for each look that has been seen and can tell nothing more.
  const seen = new Uint8Array(width);
  const repeats = new Uint32Array(width);
  const { looks } = sheet.cells;
  for (const start of starts) {
    for (let column = 0; column < width; column++) {
      const look = looks[start + column];
      if ((seen[column] >> look) & 1) {
        repeats[column]++;
      } else if (look !== LOOKS.empty) {
        const census = censuses[column];
        census.add(sheet, start + column);
        seen[column] |=
          look !== LOOKS.other
            ? 1 << look
            : census.words >= ENOUGH_WORDS && census.numbers === 0
              ? 0xff
              : 0;
      }
    }
  }
  censuses.forEach((census, column) => {
    census.numbers += census.numbers > 0 ? repeats[column] : 0;
  });
  return censuses;
}

export function isNumeric(
  sheet: Sheet,
  name: string,
  { numbers, words, word, inexact }: Census,
): boolean {
  const quoted = (field: number): string =>
    `${describe(sheet.cells.text(field))} in the column ${describe(name)}`;
  if (words > 0 && numbers >= words) {
    const advice = `{ na_values: [${describe(sheet.cells.text(word))}] } reads it as NaN, { text: [${describe(name)}] } keeps the column as text, and skipfooter drops rows at the end`;
    if (words <= Math.max(FEW_WORDS * numbers, 1)) {
      throw sheet.problem(word, `${quoted(word)} is not a number like the others; ${advice}`);
    }
    process.emitWarning(
      `${sheet.place(word)}: ${quoted(word)} is not a number, so the column is text; ${advice}`,
      "UserWarning",
    );
  } else if (words > 0 && numbers > 0) {
    process.emitWarning(
      `${sheet.name}: the column ${describe(name)} has more words than numbers, so it is text`,
      "UserWarning",
    );
  } else if (words === 0 && inexact >= 0) {
    process.emitWarning(
      `${sheet.place(inexact)}: ${quoted(inexact)} has too many digits for float64, so the column is text`,
      "UserWarning",
    );
  }
  return words === 0 && inexact < 0;
}

/** A column's own numbers decide, and failing that those of the others and the delimiter. */
export function markOf(
  sheet: Sheet,
  census: Census,
  all: readonly Census[],
  asked: Mark | null,
): Mark {
  const { cells } = sheet;
  const own = MARKS.filter((mark) => census.sure[mark] >= 0);
  const stray =
    asked === null
      ? own.length === 2
        ? Math.max(census.sure["."], census.sure[","])
        : -1
      : census.sure[opposite(asked)];
  if (stray >= 0) {
    throw sheet.problem(
      stray,
      `${describe(cells.text(stray))} has another decimal mark than ${asked === null ? "the numbers above it" : describe(asked)}`,
    );
  }
  const doubts = MARKS.filter((mark) => census.unsure[mark] >= 0);
  if (asked !== null || own.length === 1 || doubts.length === 0) {
    return asked ?? own[0] ?? ".";
  }
  const elsewhere = MARKS.filter((mark) => all.some(({ sure }) => sure[mark] >= 0));
  const [mark] = doubts;
  const isUsual =
    elsewhere.length > 0
      ? elsewhere.length === 1 && elsewhere[0] === mark
      : mark === (sheet.delimiter === ";" ? "," : ".");
  if (doubts.length === 2 || !isUsual) {
    throw sheet.problem(
      census.unsure[mark],
      `in ${describe(cells.text(census.unsure[mark]))} the ${describe(mark)} may mark decimals or thousands; choose with { decimal: "." } or { decimal: "," }`,
    );
  }
  return mark;
}

/**
 * Corrects the values that were read natively, for grouped thousands and for numbers that mark
 * gaps.
 */
export function settleValues(
  sheet: Sheet,
  starts: Uint32Array,
  column: number,
  census: Census,
  mark: Mark,
): void {
  const { cells } = sheet;
  const gaps = sheet.gapValues(mark);
  if (!census.hasGrouped && census.unsure[opposite(mark)] < 0 && gaps.size === 0) {
    return;
  }
  const grouped = mark === "." ? LOOKS.commaOrThousands : LOOKS.pointOrThousands;
  for (const start of starts) {
    const field = start + column;
    const look = cells.looks[field];
    const value =
      look === grouped || look === LOOKS.other
        ? (groupedValue(cells.text(field), mark) ?? Number.NaN)
        : cells.values[field];
    cells.values[field] = gaps.has(value) ? Number.NaN : value;
  }
}
