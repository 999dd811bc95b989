/** What compiled code calls around a statement that has a plan; see compiler/rewrite-statements.ts. */

import type { Site } from "../../numeric/entries/cells.js";
import { handover, NDArray, type Origin, ToldOrigin } from "../../numeric/entries/cells.js";

export { siteFor as site } from "../../numeric/entries/cells.js";

export const { extentsOf } = NDArray;
/** V8 treats this as a constant, and an import as a variable. */
const ARRAY = NDArray;
const TOLD = Array.from({ length: 8 }, (_, origin: Origin) => new ToldOrigin(origin));

/** Optimised code drops this test for a list, but would search one for a private field at every turn. */
export function isPlain(value: unknown): boolean {
  return !(value instanceof ARRAY);
}

/** Stands for the inner values of a statement, which its plan has not made. */
export function told(): ToldOrigin {
  return TOLD[handover.result];
}

/** Gives the site the array that it made at the last turn of a loop, which is dead. Returns the one to give at the next. */
export function replacing(
  site: Site,
  last: NDArray | undefined,
  result: unknown,
): NDArray | undefined {
  // A view may be of the last result.
  if (isPlain(result) || (result as NDArray).base !== null) {
    return undefined;
  }
  if (last !== undefined) {
    site.spare.put(last);
  }
  return result as NDArray;
}
