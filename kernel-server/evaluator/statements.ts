/** What compiled code calls around a statement that has a plan; see compiler/rewrite-statements.ts. */

import { SMALL_BYTES } from "../../numeric/engine/backend.js";
import { spend } from "../../numeric/engine/lifetime.js";
import { NDArray } from "../../numeric/engine/ndarray.js";
import { handover, type Origin, ToldOrigin } from "../../numeric/engine/origin.js";
import { apart } from "../../numeric/engine/plans/source.js";

export { siteFor as site } from "../../numeric/np/plans/statements.js";

/** Below this, reusing an array's memory saves less than it costs. */
const LEAST_REUSED_BYTES = SMALL_BYTES / 32;

const { formOf } = NDArray;
const TOLD = Array.from({ length: 8 }, (_, origin: Origin) => new ToldOrigin(origin));

export function isPlain(value: unknown): boolean {
  return formOf(value) === 0;
}

/** Stands for the inner values of a statement, which its plan has not made. */
export function told(): ToldOrigin {
  return TOLD[handover.result];
}

/** Ends the array that a statement made at the last turn of a loop, and gives the one to end at the next. */
export const replacing = apart(function replacing(
  last: NDArray | undefined,
  result: unknown,
): NDArray | undefined {
  if (last !== undefined && !last.isFreed) {
    spend(last);
  }
  const isOwn = result instanceof NDArray && result.base === null;
  return isOwn && result.storage.bytes >= LEAST_REUSED_BYTES ? result : undefined;
});
