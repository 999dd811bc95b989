/** Lines that start with `%` at the top of a cell. */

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

/** Carries out the cell's magics, and returns the rest of it. */
export function applyMagics(code: string, preferences: Preferences): string {
  return withoutMagics(code, (line) => {
    const [name, ...words] = line.trim().split(/\s+/);
    const magic = MAGICS.get(name);
    if (magic === undefined) {
      throw new UsageError(
        `${name} is not a magic; there are ${[...MAGICS.keys()].join(", ")} and, on the first line, %%cuda`,
      );
    }
    magic(words.join(" "), preferences);
  });
}
