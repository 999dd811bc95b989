/** Lines that start with `%` at the top of a cell. */
import type { Measure } from "./sandbox/messages.js";

export type TypeChecking = "strict" | "warn" | "off";
export interface Preferences {
  typeChecking: TypeChecking;
}

export class UsageError extends Error {
  override name = "UsageError";
}

const MAGICS = new Map<string, (argument: string, preferences: Preferences) => void>([
  [
    "%typecheck",
    (mode, preferences) => {
      if (mode !== "strict" && mode !== "warn" && mode !== "off") {
        throw new UsageError(
          `%typecheck takes strict, warn or off; it is now ${preferences.typeChecking}`,
        );
      }
      preferences.typeChecking = mode;
    },
  ],
]);

/** The cell with its magics blanked out, so that positions stay as they were. */
export function withoutMagics(code: string, visit?: (line: string) => void): string {
  return code.replace(/^(?:\s*%.*)+/, (lines) =>
    lines.replace(/%.*/g, (line) => {
      visit?.(line);
      return " ".repeat(line.length);
    }),
  );
}

/** The C++ of a `%%cuda` cell, with its lines where they were, and the compiler's options. */
export function cudaCell(code: string): { source: string; options: string[] } | null {
  const found = /^(\s*)%%cuda(?!\S)(.*)/.exec(code);
  return (
    found && {
      source: found[1] + code.slice(found[0].length),
      options: found[2].match(/\S+/g) ?? [],
    }
  );
}

/** `%%time`, `%%timeit` or `%%profile`, if the cell starts with one. */
export function measureOf(code: string): Measure | null {
  const [, name, rest] = /^\s*%%(time|timeit|profile)(?!\S)(.*)/.exec(code) ?? [];
  if (name === undefined) {
    return null;
  }
  const counts = Object.fromEntries(
    [...rest.matchAll(/-([nr])\s*(\d+)/g)].map(([, flag, count]) => [
      flag === "n" ? "number" : "repeat",
      Number(count),
    ]),
  );
  if ((name === "timeit" ? rest.replace(/-[nr]\s*\d+/g, "") : rest).trim() !== "") {
    throw new UsageError(
      `%%${name} takes ${name === "timeit" ? "only -n CALLS and -r RUNS" : "nothing"} on its line; the code goes below it`,
    );
  }
  return { name: name as Measure["name"], options: counts };
}

/** Carries out the cell's magics, and returns the rest of it. */
export function applyMagics(code: string, preferences: Preferences): string {
  let isMeasure = measureOf(code) !== null;
  return withoutMagics(code, (line) => {
    if (isMeasure) {
      isMeasure = false;
      return;
    }
    const [name, ...words] = line.trim().split(/\s+/);
    const magic = MAGICS.get(name);
    if (magic === undefined) {
      throw new UsageError(
        `${name} is not a magic; there are ${[...MAGICS.keys()].join(", ")} and, on the first line, %%cuda, %%time, %%timeit and %%profile`,
      );
    }
    magic(words.join(" "), preferences);
  });
}
