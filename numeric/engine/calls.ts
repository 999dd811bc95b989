/** Tells when a function is called as it was before: with equal settings, and arrays that differ only in their elements. */

import { Complex } from "../base/complex.js";
import { DType } from "../base/dtype.js";
import { Literal } from "../base/scalar.js";
import { isOptions } from "./arguments.js";
import { NDArray } from "./ndarray.js";

const MOST_TOKENS = 128;
/** As many as one loop is likely to make of one function. */
const MOST_CALLS = 16;

const [ARRAY, LIST, OPTIONS, LITERAL, COMPLEX] = [{}, {}, {}, {}, {}];
const { formOf } = NDArray;

/** Some arguments, taken apart. */
export class Call {
  readonly tokens: unknown[] = [];
  /** In the order in which `withArrays` replaces them. */
  readonly arrays: NDArray[] = [];

  /** False for what cannot be compared, such as a function or a long list. */
  add(value: unknown): boolean {
    const { tokens } = this;
    if (typeof value !== "object" || value === null) {
      return tokens.push(value) < MOST_TOKENS && typeof value !== "function";
    }
    if (formOf(value) !== 0) {
      const { dtype, layout } = value as NDArray;
      const { shape, strides } = layout;
      tokens.push(ARRAY, dtype, shape.length);
      for (let axis = 0; axis < shape.length; axis++) {
        tokens.push(shape[axis], strides[axis]);
      }
      this.arrays.push(value as NDArray);
      return tokens.length < MOST_TOKENS;
    }
    if (Array.isArray(value)) {
      let fits = tokens.push(LIST, value.length) + value.length < MOST_TOKENS;
      for (let at = 0; fits && at < value.length; at++) {
        fits = this.add(value[at]);
      }
      return fits;
    }
    return isOptions(value) ? this.#addOptions(value) : this.#addOther(value);
  }

  #addOptions(options: Record<string, unknown>): boolean {
    const keys = Object.keys(options);
    let fits = this.tokens.push(OPTIONS, keys.length) < MOST_TOKENS;
    for (let at = 0; fits && at < keys.length; at++) {
      fits = this.add(keys[at]) && this.add(options[keys[at]]);
    }
    return fits;
  }

  #addOther(value: object): boolean {
    if (value instanceof Literal) {
      return this.tokens.push(LITERAL, value.kind, value.value) < MOST_TOKENS;
    }
    if (value instanceof Complex) {
      return this.tokens.push(COMPLEX, value.re, value.im) < MOST_TOKENS;
    }
    return value instanceof DType && this.tokens.push(value) < MOST_TOKENS;
  }
}

/** A copy of arguments that `Call` has taken, with other arrays. */
export function withArrays(value: unknown, replace: (array: NDArray) => NDArray): unknown {
  if (formOf(value) !== 0) {
    return replace(value as NDArray);
  }
  if (Array.isArray(value)) {
    return value.map((item) => withArrays(item, replace));
  }
  return isOptions(value)
    ? Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, withArrays(item, replace)]),
      )
    : value;
}

function areEqual(first: readonly unknown[], second: readonly unknown[]): boolean {
  let at = first.length === second.length ? first.length - 1 : -2;
  while (at >= 0 && Object.is(first[at], second[at])) {
    at--;
  }
  return at === -1;
}

/** Keeps a note on each of the latest distinct calls of one function. */
export class Calls<Note> {
  readonly #entries: { readonly tokens: readonly unknown[]; readonly note: Note }[] = [];
  readonly #begin: () => Note;
  #oldest = 0;

  constructor(begin: () => Note) {
    this.#begin = begin;
  }

  noteOn({ tokens }: Call): Note {
    const entries = this.#entries;
    for (let at = 0; at < entries.length; at++) {
      if (areEqual(entries[at].tokens, tokens)) {
        return entries[at].note;
      }
    }
    const note = this.#begin();
    entries[this.#oldest] = { tokens, note };
    this.#oldest = (this.#oldest + 1) % MOST_CALLS;
    return note;
  }
}
