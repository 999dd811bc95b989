/** Tells the library what only the cell's text shows of an operand: an int, a float, or a temporary. */

import { Literal, takesLiterals } from "../../numeric/base/scalar.js";
import {
  FLOAT,
  isOptions,
  MOST_ARGUMENTS,
  NDArray,
  type Origin,
  shiftFor,
  spend,
} from "../../numeric/entries/cells.js";
import { memberOrigin } from "./marks.js";
import { take } from "./origins.js";

/**
 * One letter for each operand: `i` for an integer literal, `f` for a float one, `t` for another
 * operator's result that nothing else can see, and `-` otherwise.
 */
export type Spelling = string;

export function spelt(value: unknown, letter: string | undefined, origin: Origin): unknown {
  if (typeof value !== "number") {
    return value;
  }
  if (letter === "i" || letter === "f") {
    return new Literal(value, letter === "i" ? "int" : "float");
  }
  return origin & FLOAT && Number.isSafeInteger(value) ? new Literal(value, "named float") : value;
}

export function spendIfTemporary(value: unknown, letter: string | undefined): void {
  if (letter === "t" && value instanceof NDArray) {
    spend(value);
  }
}

function speltOptions(options: Record<string, unknown>): Record<string, unknown> {
  const entries = Object.entries(options);
  if (!entries.some(([, value]) => typeof value === "number")) {
    return options;
  }
  return Object.fromEntries(
    entries.map(([key, value]) => [key, spelt(value, "-", memberOrigin(options, key, value))]),
  );
}

/** The function to call in place of `callee`, so that `np.add(a, 2)` and `a + 2` agree. */
export function spelling(callee: unknown, letters: Spelling, receiver?: unknown): unknown {
  if (typeof callee !== "function") {
    return callee;
  }
  return (...values: unknown[]) => {
    if (!takesLiterals(callee)) {
      return callee.apply(receiver, values);
    }
    const given = take();
    const told = values.map((value, at) =>
      isOptions(value)
        ? speltOptions(value)
        : spelt(value, letters[at], at < MOST_ARGUMENTS ? given >> shiftFor(at) : 0),
    );
    return callee.apply(receiver, told);
  };
}

export function methodSpelling(receiver: unknown, name: string, letters: Spelling): unknown {
  const method = (receiver as Record<string, unknown>)[name];
  if (typeof method !== "function") {
    throw new TypeError(`${name} is not a function`);
  }
  return spelling(method, letters, receiver);
}
