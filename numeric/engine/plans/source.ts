/** Writes the JavaScript of a plan: straight-line code over numbers that are known only when it runs. */

import { compileFunction } from "node:vm";

/** A JavaScript expression. It is made of our own names and numbers alone, never of a user's text. */
export type Code = string;

interface Line {
  readonly text: string;
  /** Set if the line only names a value, and so can be left out when nothing uses that. */
  readonly name?: Code;
}

const SIMPLE = /^(?:[a-z]\w*|\d+)$/i;
const NAMES = /\bv\d+\b/g;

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

/** Tracebacks and profiles take the function for the library's own, because of its file's name. */
export function compiled<F>(name: string, text: string, captured: ReadonlyMap<unknown, Code>): F {
  // The brackets make V8 compile the function at once, instead of parsing it twice.
  const make = compileFunction(`"use strict"; return (${text});`, [...captured.values()], {
    filename: new URL(name, import.meta.url).href,
  });
  return make(...captured.keys());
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
  name(code: Code): Code {
    if (SIMPLE.test(code) || knownInteger(code) !== undefined) {
      return code;
    }
    let name = this.#names.get(code);
    if (name === undefined) {
      name = `v${this.#count++}`;
      this.#names.set(code, name);
      this.#lines.push({ text: `const ${name} = ${code};`, name });
    }
    return name;
  }

  /** A name for an expression that must run here, once. */
  step(code: Code): Code {
    const name = `v${this.#count++}`;
    this.add(`const ${name} = ${code};`);
    return name;
  }

  add(text: string): void {
    this.#lines.push({ text });
  }

  /** Where this is false the plan gives up. So nothing that a user could see may have changed yet. */
  require(condition: Code): void {
    if (condition !== "true" && !this.#required.has(condition)) {
      this.#required.add(condition);
      this.add(`if (!(${condition})) return;`);
    }
  }

  sum(...terms: Code[]): Code {
    const known = terms.reduce((total, term) => total + (knownInteger(term) ?? 0), 0);
    const others = terms.filter((term) => knownInteger(term) === undefined);
    const all = known === 0 && others.length > 0 ? others : [...others, literal(known)];
    return this.name(all.join(" + "));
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

  /** The lines, without the names that nothing uses. */
  text(): string {
    const used = new Set<string>();
    const kept: string[] = [];
    for (let at = this.#lines.length - 1; at >= 0; at--) {
      const { text, name } = this.#lines[at];
      if (name === undefined || used.has(name)) {
        kept.push(text);
        for (const mention of text.match(NAMES) ?? []) {
          used.add(mention);
        }
      }
    }
    return kept.reverse().join("\n");
  }
}
