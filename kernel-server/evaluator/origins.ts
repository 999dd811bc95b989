/** What compiled code calls to pass numbers' origins to functions and back; compiler/origins.ts has the whole picture. */
import { handover, type Origin } from "../../numeric/entries/cells.js";

export { handover };

/** V8 treats this as a constant, and an import as a variable, which made calls twice as slow. */
const shared = handover;

/** Gives its first argument. The second is there for its effect. */
export function after(value: unknown): unknown {
  return value;
}

/** Wraps the last thing that a call evaluates. */
export function give(value: unknown, message: number): unknown {
  shared.given = message;
  shared.result = 0;
  return value;
}

/** Wraps a parameter's default, which is evaluated after `give` and before `take`. */
export function defaulted(value: unknown, message: number): unknown {
  shared.given |= message;
  return value;
}

export function take(): number {
  const { given } = shared;
  shared.given = 0;
  return given;
}

export function returning(value: unknown, origin: Origin): unknown {
  shared.result = origin;
  return value;
}

/** Wraps a call that was given a message, which its callee may not have taken. */
export function returned(value: unknown): unknown {
  shared.given = 0;
  if (typeof value !== "number") {
    shared.result = 0;
  }
  return value;
}
