/** Writes the JavaScript of a plan: straight-line code over numbers that are known only when it runs. */

import { compileFunction } from "node:vm";

/** A JavaScript expression. It is made of our own names and numbers alone, never of a user's text. */
export type Code = string;

/**
 * When a line of a plan runs: when its arrays' layouts have changed, when the arrays or their memory
 * have, or every time. Each tier runs ahead of the next.
 */
export const [STEADY, HELD, CHANGING] = [0, 1, 2] as const;
export type Tier = typeof STEADY | typeof HELD | typeof CHANGING;

interface Line {
  readonly text: string;
  /** Set if the line only names a value, and so can be left out when nothing uses that. */
  readonly name: Code | undefined;
  readonly tier: Tier;
}

const SIMPLE = /^(?:[a-z]\w*|\d+)$/i;
/** A plan's values are `aN` and `floats`. Its own names begin with the letter of their tier. */
const LETTERS = "shv";
const NAMES = /\b[shv]\d+\b/g;

/** For code that reads no element, the earliest tier in which it can run. */
export function tierOf(code: Code): Tier {
  return /\b(?:[av]\d+|floats)\b/.test(code) ? CHANGING : /\bh\d+\b/.test(code) ? HELD : STEADY;
}

/** Whether it stays the same for as long as the plan's arrays have the same layouts. */
export function isSteady(code: Code): boolean {
  return tierOf(code) === STEADY;
}

/** What names memory may read its elements, so only code that is known not to can be held. */
export function usualTierOf(code: Code): Tier {
  return isSteady(code) ? STEADY : CHANGING;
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

/** It never runs, and makes a function too long to be copied. */
export const PADDING = `if (this === null) { ${"this.x.x;".repeat(64)} }`;

/**
 * The same function, but too long for V8 to copy into each plan that calls it. Optimising those copies
 * would take longer than most loops run.
 */
export function apart<F extends (...given: never[]) => unknown>(callee: F): F {
  const given = Array.from({ length: callee.length }, (_, at) => `a${at}`);
  const body = `return function ${callee.name}(${given}) { ${PADDING} return c0(${given}); }`;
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
  name(code: Code, tier = usualTierOf(code)): Code {
    if (SIMPLE.test(code) || knownInteger(code) !== undefined) {
      return code;
    }
    let name = this.#names.get(code);
    if (name === undefined) {
      name = `${LETTERS[tier]}${this.#count++}`;
      this.#names.set(code, name);
      this.#lines.push({
        text: `${tier === CHANGING ? "const " : ""}${name} = ${code};`,
        name,
        tier,
      });
    }
    return name;
  }

  /** For an expression that reads no element: a name if it can be held, and otherwise itself. */
  held(code: Code): Code {
    return tierOf(code) === CHANGING ? code : this.name(code, HELD);
  }

  /** A name for an expression that must run here, once. */
  step(code: Code): Code {
    const name = `v${this.#count++}`;
    this.add(`const ${name} = ${code};`);
    return name;
  }

  add(text: string, tier: Tier = CHANGING): void {
    this.#lines.push({ text, name: undefined, tier });
  }

  /** Where this is false the plan gives up. So nothing that a user could see may have changed yet. */
  require(condition: Code, tier = usualTierOf(condition)): void {
    if (condition !== "true" && !this.#required.has(condition)) {
      this.#required.add(condition);
      this.add(`if (!(${condition})) return;`, tier);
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

  /** The lines of each tier, without the names that nothing uses. A name is `shared` if a later tier uses it. */
  parts(): { texts: string[]; shared: string[]; unshared: string[][] } {
    const used = new Set<string>();
    const shared = new Set<string>();
    const kept: string[][] = [[], [], []];
    this.#lines.toReversed().forEach(({ text, name, tier }) => {
      if (name === undefined || used.has(name)) {
        kept[tier].push(text);
        text.match(NAMES)?.forEach((mention) => {
          used.add(mention);
          if (mention[0] !== LETTERS[tier]) {
            shared.add(mention);
          }
        });
      }
    });
    return {
      texts: kept.map((lines) => lines.reverse().join("\n")),
      shared: [...shared],
      unshared: [...LETTERS].map((letter) =>
        [...used].filter((name) => name[0] === letter && !shared.has(name)),
      ),
    };
  }
}
