/** Writes the JavaScript of a plan: straight-line code over numbers that are known only when it runs. */

import { compileFunction } from "node:vm";

/** A JavaScript expression. It is made of our own names and numbers alone, never of a user's text. */
export type Code = string;

interface Line {
  readonly text: string;
  /** Set if the line only names a value, and so can be left out when nothing uses that. */
  readonly name: Code | undefined;
  readonly isSteady: boolean;
}

const SIMPLE = /^(?:[a-z]\w*|\d+)$/i;
/** A plan's values are `aN` and `floats`. It names what is steady `sN`, and all else `vN`. */
const NAMES = /\b[sv]\d+\b/g;
const CHANGING = /\b(?:[av]\d+|floats)\b/;

/** Whether it stays the same for as long as the plan's arrays have the same layouts. */
export function isSteady(code: Code): boolean {
  return !CHANGING.test(code);
}

export function literal(value: number): Code {
  return Object.is(value, -0) ? "(-0)" : value < 0 ? `(${value})` : String(value);
}

/** The whole number that `code` spells, if it spells one. */
export function knownInteger(code: Code): number | undefined {
  const found = /^\(?(-?\d+)\)?$/.exec(code);
  return found === null ? undefined : Number(found[1]) + 0;
}

export function list(items: readonly Code[]): Code {
  return `[${items.join(", ")}]`;
}

/**
 * Runs `body`, which returns a function. Tracebacks and profiles take that for the library's own,
 * because of its file's name.
 */
export function compiled<F>(name: string, body: string, captured: ReadonlyMap<unknown, Code>): F {
  const make = compileFunction(`"use strict";\n${body}`, [...captured.values()], {
    filename: FOLDER + name,
  });
  return make(...captured.keys());
}

const FOLDER = new URL(".", import.meta.url).href;

/**
 * The same function, but too long for V8 to copy into each plan that calls it. Optimising those copies
 * would take longer than most loops run.
 */
export function apart<F extends (...given: never[]) => unknown>(callee: F): F {
  const given = Array.from({ length: callee.length }, (_, at) => `a${at}`);
  const padding = "a0 = a0.x;".repeat(100);
  const body = `return function ${callee.name}(${given}) { if (c0 === null) { ${padding} } return c0(${given}); }`;
  return compiled("apart.js", body, new Map([[callee, "c0"]]));
}

export class Source {
  readonly captured = new Map<unknown, Code>();
  #lines: Line[] = [];
  readonly #names = new Map<Code, Code>();
  readonly #required = new Set<Code>();
  #count = 0;

  get length(): number {
    return this.#lines.length;
  }

  /** A name for an object or a function of the library's. */
  capture(value: unknown): Code {
    const name = this.captured.get(value) ?? `c${this.captured.size}`;
    this.captured.set(value, name);
    return name;
  }

  call(callee: (...given: never[]) => unknown, ...given: Code[]): Code {
    return `${this.capture(callee)}(${given.join(", ")})`;
  }

  /** A name for an expression that has no effect. Equal expressions share one. */
  name(code: Code, steady = isSteady(code)): Code {
    if (SIMPLE.test(code) || knownInteger(code) !== undefined) {
      return code;
    }
    let name = this.#names.get(code);
    if (name === undefined) {
      name = `${steady ? "s" : "v"}${this.#count++}`;
      this.#names.set(code, name);
      this.#lines.push({
        text: `${steady ? "" : "const "}${name} = ${code};`,
        name,
        isSteady: steady,
      });
    }
    return name;
  }

  /** A name for an expression that must run here, once. */
  step(code: Code): Code {
    const name = `v${this.#count++}`;
    this.add(`const ${name} = ${code};`);
    return name;
  }

  /** A steady statement runs only when the layouts have changed, ahead of all the others. */
  add(text: string, steady = false): void {
    this.#lines.push({ text, name: undefined, isSteady: steady });
  }

  /** Where this is false the plan gives up. So nothing that a user could see may have changed yet. */
  require(condition: Code): void {
    if (condition !== "true" && !this.#required.has(condition)) {
      this.#required.add(condition);
      this.add(`if (!(${condition})) return;`, isSteady(condition));
    }
  }

  sum(...terms: Code[]): Code {
    const known = terms.reduce((total, term) => total + (knownInteger(term) ?? 0), 0);
    const others = terms.filter((term) => knownInteger(term) === undefined);
    const steady = others.filter(isSteady);
    const changing = others.filter((term) => !isSteady(term));
    const base = this.name(
      [...steady, ...(known !== 0 || steady.length === 0 ? [literal(known)] : [])].join(" + "),
    );
    return this.name(
      [...changing, ...(base !== "0" || changing.length === 0 ? [base] : [])].join(" + "),
    );
  }

  product(...factors: Code[]): Code {
    const known = factors.reduce((total, factor) => total * (knownInteger(factor) ?? 1), 1) + 0;
    const others = known === 0 ? [] : factors.filter((each) => knownInteger(each) === undefined);
    const all = known === 1 && others.length > 0 ? others : [...others, literal(known)];
    return this.name(all.join(" * "));
  }

  difference(from: Code, taken: Code): Code {
    const known = knownInteger(taken);
    return known === undefined ? this.name(`${from} - ${taken}`) : this.sum(from, literal(-known));
  }

  /** Drops all but the first lines. Nothing more may be written afterwards. */
  cut(length: number): void {
    this.#lines = this.#lines.slice(0, length);
  }

  /** The steady lines and the others, without the names that nothing uses. `shared` are the steady names that the others use. */
  parts(): { steady: string; changing: string; shared: string[]; unshared: string[] } {
    const used = new Set<string>();
    const shared = new Set<string>();
    const kept: [changing: string[], steady: string[]] = [[], []];
    for (let at = this.#lines.length - 1; at >= 0; at--) {
      const { text, name, isSteady } = this.#lines[at];
      if (name === undefined || used.has(name)) {
        kept[isSteady ? 1 : 0].push(text);
        for (const mention of text.match(NAMES) ?? []) {
          used.add(mention);
          if (!isSteady && mention[0] === "s") {
            shared.add(mention);
          }
        }
      }
    }
    const [changing, steady] = kept.map((lines) => lines.reverse().join("\n"));
    const unshared = [...used].filter((name) => name[0] === "s" && !shared.has(name));
    return { steady, changing, shared: [...shared], unshared };
  }
}
