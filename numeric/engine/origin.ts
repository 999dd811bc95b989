/**
 * Where a plain number came from. JavaScript cannot tell 2.0 from 2, so compiled cells carry these
 * bits beside their numbers; see kernel-server/compiler/origins.ts.
 */
import type { Kind } from "../base/dtype.js";

/** The bits below, or 0 where nothing is known. */
export type Origin = number;

/** The code shows it to be a float. */
export const FLOAT = 1;
/** It came out of an array: an element, a total, a shape or the result of `tolist()`. */
export const FROM_ARRAY = 2;
/** That array was of unsigned integers. This bit does not pass to a function. */
export const UNSIGNED = 4;

/** The origins of a call's arguments share one integer: a bit that asks for the result's, then two for each. */
export const RESULT_WANTED = 1;
export const MOST_ARGUMENTS = 15;

export function shiftFor(position: number): number {
  return 1 + 2 * position;
}

/** What passes between a call and its function, beside the values. */
export const handover = { given: 0, result: 0 };

/** Takes the place of a container or a member whose origin is asked for, where only the answer is known. */
export class ToldOrigin {
  readonly origin: Origin;

  constructor(origin: Origin) {
    this.origin = origin;
  }
}

export function originOfElements(kind: Kind): Origin {
  return FROM_ARRAY | (kind === "f" ? FLOAT : kind === "u" ? UNSIGNED : 0);
}

/** Call this where an array's element becomes a plain value, which the caller may be about to return. */
export function noteElement(kind: Kind): void {
  handover.result = originOfElements(kind);
}

/** One of 30 bits for a field's name. */
export function bitFor(name: string): number {
  return (
    1 << ((name.charCodeAt(0) + 7 * name.charCodeAt(name.length - 1) + 11 * name.length) % 30 || 0)
  );
}
