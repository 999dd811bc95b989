/**
 * A plot is given only `undefined` for a misspelt column, so a plain object's columns are found from
 * the source of the call. A table read from a file is a proxy, which notices a miss by itself.
 */
import { types } from "node:util";
import { isOptions } from "../../numeric/entries/cells.js";
import { peek } from "./variables.js";

const MOST_COLUMNS = 50;
/** A call may go on over this many lines. */
const MOST_LINES = 8;
const PROPERTY = /(?<![\w$.])([\p{L}_$][\p{L}\d_$]*)(?:\??\.([\p{L}\d_$]+)|\[(["'`])(.*?)\3\])/gu;

/** Lists the columns of the first top-level table that the call at `line` asks for one it lacks. */
export function columnsAt(source: string, line: number): string {
  const call = source
    .split("\n")
    .slice(line - 1, line - 1 + MOST_LINES)
    .join("\n");
  for (const [, name, afterDot, , quoted] of call.matchAll(PROPERTY)) {
    const [table, column] = [peek(name), afterDot ?? quoted];
    if (!types.isProxy(table) && isOptions(table) && !(column in table)) {
      const columns = Object.keys(table).map((key) => JSON.stringify(key));
      const more =
        columns.length > MOST_COLUMNS ? ` and ${columns.length - MOST_COLUMNS} more` : "";
      return ` ${name} has no column ${JSON.stringify(column)}. Its columns are ${columns.slice(0, MOST_COLUMNS).join(", ")}${more}.`;
    }
  }
  return "";
}
