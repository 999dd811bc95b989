/** Remembers which fields of an object and which items of a list are floats, and tells their origins. */
import { Complex } from "../../numeric/core/complex.js";
import { NDArray } from "../../numeric/core/ndarray.js";
import {
  bitFor,
  FLOAT,
  FROM_ARRAY,
  type Origin,
  originOfElements,
} from "../../numeric/core/origin.js";

type Key = string | number;
type Fields = Record<Key, unknown>;
/** An object's keys that hold floats. For a list, each is followed by its value then, since items move. */
type Marks = readonly Key[];

export const isWhole = Number.isInteger;

/** The bits of all names that have been marked, which spare most whole fields the search. */
const marked = { names: 0 };

class Adopting {
  constructor(owner: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this is how a subclass's field gets onto `owner`
    return owner;
  }
}

/** A private field is seen by nothing else, and costs a small part of what an entry in a WeakMap does. */
class Marked extends Adopting {
  #marks: Marks;

  constructor(owner: object, marks: Marks) {
    super(owner);
    this.#marks = marks;
  }

  static of(owner: unknown): Marks | undefined {
    return typeof owner === "object" && owner !== null && #marks in owner
      ? owner.#marks
      : undefined;
  }

  static set(owner: object, marks: Marks): void {
    if (#marks in owner) {
      owner.#marks = marks;
    } else {
      new Marked(owner, marks);
    }
  }
}

function addMark(owner: object, key: Key): void {
  const marks = Marked.of(owner) ?? [];
  if (!marks.includes(key)) {
    marked.names |= bitFor(String(key));
    Marked.set(owner, [...marks, key]);
  }
}

/** Wraps an object or a list that has just been written out. `pairs` are a key, then its origin. */
export function mark(owner: object, pairs: readonly Key[]): object {
  const marks = [...(Marked.of(owner) ?? [])];
  for (let at = 0; at < pairs.length; at += 2) {
    const [key, value] = [pairs[at], (owner as Fields)[pairs[at]]];
    if ((pairs[at + 1] as Origin) & FLOAT && typeof value === "number") {
      marks.push(key);
      if (typeof key === "number") {
        marks.push(value);
      } else {
        marked.names |= bitFor(key);
      }
    }
  }
  if (marks.length > 0) {
    Marked.set(owner, marks);
  }
  return owner;
}

/** Wraps an object into which `sources` were spread. */
export function inherit(owner: object, sources: readonly unknown[], own: readonly Key[]): object {
  for (const [at, source] of sources.entries()) {
    for (const key of (!Array.isArray(source) && Marked.of(source)) || []) {
      const isReplaced = sources.slice(at + 1).some((later) => Object.hasOwn(later ?? {}, key));
      if (!own.includes(key) && !isReplaced) {
        addMark(owner, key);
      }
    }
  }
  return owner;
}

/** Wraps an assignment to a field. */
export function stored(value: unknown, owner: unknown, name: string, origin: Origin): unknown {
  if (typeof owner !== "object" || owner === null || Array.isArray(owner)) {
    return value;
  }
  const marks = Marked.of(owner);
  if (origin & FLOAT && typeof value === "number") {
    addMark(owner, name);
  } else if (marks?.includes(name)) {
    Marked.set(
      owner,
      marks.filter((other) => other !== name),
    );
  }
  return value;
}

/** The origin that all of a container's numbers have. */
function originWithin(container: unknown): Origin {
  if (container instanceof NDArray) {
    return originOfElements(container.dtype.kind);
  }
  if (container instanceof Complex) {
    return FLOAT | FROM_ARRAY;
  }
  return container instanceof Float64Array || container instanceof Float32Array ? FLOAT : 0;
}

/** The same, quickly for a list. */
export function containerOrigin(container: unknown): Origin {
  return Array.isArray(container) ? 0 : originWithin(container);
}

/** With `key` undefined, any item of a list will do. */
function isMarked(container: unknown, marks: Marks, key: unknown, value: number): boolean {
  if (!Array.isArray(container)) {
    return marks.includes(String(key));
  }
  return marks.some(
    (own, at) => at % 2 === 1 && own === value && (key ?? marks[at - 1]) === marks[at - 1],
  );
}

/** Of `container[key]`, which gave `value`. */
export function memberOrigin(container: unknown, key: unknown, value: unknown): Origin {
  if (typeof value !== "number") {
    return value instanceof NDArray && value.ndim === 0 ? originWithin(value) : 0;
  }
  const marks = Marked.of(container);
  const isFloat =
    !Number.isInteger(value) || (marks !== undefined && isMarked(container, marks, key, value));
  return originWithin(container) || (isFloat ? FLOAT : 0);
}

/** The same for a named field, quickly. `bit` is that of its name. */
export function fieldOrigin(container: unknown, name: string, value: unknown, bit: number): Origin {
  if (typeof value !== "number" || (Number.isInteger(value) && marked.names & bit)) {
    return memberOrigin(container, name, value);
  }
  return Number.isInteger(value) ? 0 : FLOAT;
}

/** Of what a pattern finds at `path`. It runs no getter, since the pattern has done that. */
export function partOrigin(whole: unknown, fallback: Origin, ...path: Key[]): Origin {
  let [container, value]: unknown[] = [null, whole];
  for (const key of path) {
    if (value instanceof NDArray) {
      return typeof key === "number" ? originWithin(value) : 0;
    }
    container = value;
    value = Object.getOwnPropertyDescriptor(container ?? {}, key)?.value;
  }
  return value === undefined ? fallback : memberOrigin(container, path.at(-1), value);
}

/** Of `value`, which is somewhere in `container`. */
export function itemOrigin(container: unknown, value: unknown): Origin {
  return memberOrigin(container, undefined, value);
}

/** Of a sum or the like over `subject`. The library takes a list for floats, which it need not be. */
export function totalOrigin(subject: unknown, result: Origin): Origin {
  if (!Array.isArray(subject)) {
    return typeof subject === "number" ? 0 : result;
  }
  const isFloat = (item: unknown): boolean => typeof item === "number" && !Number.isInteger(item);
  return Marked.of(subject) !== undefined || subject.some(isFloat) ? FLOAT : 0;
}
