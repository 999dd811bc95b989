/** The cells that this kernel has run. */

import type { Fields } from "./wire.js";

const MOST_ENTRIES = 10_000;
const MOST_OUTPUT = 1000;
/** Nothing is kept between runs of the kernel, so there is only one session. */
const SESSION = 1;

interface Entry {
  readonly line: number;
  readonly input: string;
  output: string | null;
}

/**
 * `*` and `?` as in a shell. Each piece between stars is taken at its first fit, so nothing
 * backtracks.
 */
function matchesGlob(text: string, pattern: string): boolean {
  const pieces = pattern
    .split("*")
    .map((piece) => piece.replace(/[^\w?]/g, (character) => `\\${character}`).replaceAll("?", "."));
  let at = 0;
  return pieces.every((piece, position) => {
    const expression = new RegExp(
      position === pieces.length - 1 ? `${piece}$` : piece,
      position === 0 ? "sy" : "sg",
    );
    expression.lastIndex = at;
    const isFound = expression.test(text);
    at = expression.lastIndex;
    return isFound;
  });
}

export class InputHistory {
  readonly #entries: Entry[] = [];

  /** Returns a function that records the cell's result. */
  add(line: number, input: string): (output: string) => void {
    const entry: Entry = { line, input, output: null };
    if (this.#entries.push(entry) > MOST_ENTRIES) {
      this.#entries.shift();
    }
    return (output) => {
      // Slicing alone would keep the whole string alive.
      entry.output = [...output.slice(0, MOST_OUTPUT)].join("");
    };
  }

  #select({
    hist_access_type: access,
    session = 0,
    start,
    stop,
    n,
    pattern,
    unique,
  }: Fields): Entry[] {
    if (access === "range") {
      return session === 0 || session === SESSION
        ? this.#entries.filter(
            ({ line }) =>
              line >= Number(start ?? 0) && line < Number(stop || Number.POSITIVE_INFINITY),
          )
        : [];
    }
    const found =
      access === "search"
        ? this.#entries.filter(({ input }) => matchesGlob(input, String(pattern ?? "*")))
        : this.#entries;
    const latest = new Map(found.map((entry) => [entry.input, entry]));
    const kept =
      unique === true ? found.filter((entry) => latest.get(entry.input) === entry) : found;
    return typeof n === "number" ? kept.slice(Math.max(kept.length - n, 0)) : kept;
  }

  answer(request: Fields): unknown[] {
    return this.#select(request).map(({ line, input, output }) => [
      SESSION,
      line,
      request.output === true ? [input, output] : input,
    ]);
  }
}
