/** Warns of rows that are dropped though they may be data, and of one that is kept though it may not be. */

import { describe } from "../../../base/errors.js";
import { isRule } from "./remarks.js";
import type { Sheet } from "./sheet.js";

/** A dropped row would shift a time series. `above` is the header's row, or the first of `body`. */
export function warnOfGapRows(sheet: Sheet, above: number, body: Uint32Array, width: number): void {
  const { cells } = sheet;
  // In a single column, an empty line is how a gap looks.
  const spaced =
    width > 1 ? [] : body.subarray(0, -1).filter((row) => cells.precedesEmptyLine(row));
  const isDoubleSpaced = spaced.length > 1 && spaced.length === body.length - 1;
  const blanks: number[] = [];
  // Only the rows that are missing from the body can be blank.
  for (let at = 0, row = above; at < body.length; row++) {
    if (row === body[at]) {
      at++;
    } else if (cells.isBlank(row)) {
      blanks.push(row);
    }
  }
  const count = blanks.length + (isDoubleSpaced ? 0 : spaced.length);
  if (count > 0) {
    const line = cells.lineOf(cells.firsts[blanks[0] ?? spaced[0]]) + Number(blanks.length === 0);
    process.emitWarning(
      `${sheet.name}, line ${line}: this row has only gaps and is dropped${count > 1 ? `, as are ${count - 1} more` : ""}, so the later rows move up; NA in a row keeps it as NaN`,
      "UserWarning",
    );
  }
}

/** A row such as `-,-` under the header is a ruled line, unless the caller has named its dashes as gaps. */
export function dropsDashes(sheet: Sheet, row: number): boolean {
  const texts = sheet.cells.texts(row);
  const isDropped = isRule(sheet.cells, row) && !texts.some((text) => sheet.isNamedGap(text));
  if (isDropped) {
    process.emitWarning(
      `${sheet.place(sheet.cells.firsts[row])}: the dashes under the header are taken for a ruled line; { na_values: [${describe(texts.find(Boolean))}] } keeps them as a row of NaN`,
      "UserWarning",
    );
  }
  return isDropped;
}

export function warnOfTotal(sheet: Sheet, body: Uint32Array): void {
  const { cells } = sheet;
  const last = cells.firsts[body[body.length - 1]];
  if (
    body.length > 1 &&
    /^(?:(?:grand )?totals?|sum(?:me)?|gesamt|mean|average)\b/i.test(cells.text(last))
  ) {
    process.emitWarning(
      `${sheet.place(last)}: the row ${describe(cells.text(last))} is read as data; { skipfooter: 1 } drops it`,
      "UserWarning",
    );
  }
}
