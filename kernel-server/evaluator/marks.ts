/** Remembers which fields of an object and which items of a list are floats, and tells their origins. */
import { Complex } from "../../numeric/base/complex.js";
import {
  bitFor,
  FLOAT,
  FROM_ARRAY,
  MOST_ARGUMENTS,
  NDArray,
  type Origin,
  originOfElements,
  shiftFor,
  ToldOrigin,
} from "../../numeric/entries/cells.js";

type Key = string | number;
type Fields = Record<Key, unknown>;
/**
 * An object's keys that hold floats. A list's items move, so it has the values that are floats, each
 * with its positions only if the same value is also there as an int.
 */
type Marks = readonly Key[] | Map<unknown, readonly Key[] | null>;

export const isWhole = Number.isInteger;

/** The bits of all names that have been marked, which spare most whole fields the search. */
const marked = { names: 0 };

function isObject(value: unknown): value is object {
  return typeof value === "object" ? value !== null : typeof value === "function";
}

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
    return isObject(owner) && #marks in owner ? owner.#marks : undefined;
  }

  static set(owner: object, marks: Marks): void {
    if (#marks in owner) {
      owner.#marks = marks;
    } else {
      new Marked(owner, marks);
    }
  }
}

function markedKeys(owner: unknown): readonly Key[] {
  const marks = Marked.of(owner);
  return marks === undefined || marks instanceof Map ? [] : marks;
}

function markField(owner: object, key: Key): void {
  const keys = markedKeys(owner);
  if (!keys.includes(key)) {
    marked.names |= bitFor(String(key));
    Marked.set(owner, [...keys, key]);
  }
}

function markItems(list: readonly unknown[], positions: readonly Key[]): void {
  const earlier = Marked.of(list);
  const marks = earlier instanceof Map ? earlier : new Map<unknown, readonly Key[] | null>();
  const floats = new Set(positions);
  const ints = new Set(list.filter((_, at) => !floats.has(at)));
  for (const at of positions) {
    const value = list[at as number];
    marks.set(value, ints.has(value) ? [...(marks.get(value) ?? []), at] : null);
  }
  Marked.set(list, marks);
}

/** Wraps an object or a list that has just been written out. `pairs` are a key, then its origin. */
export function mark(owner: object, pairs: readonly Key[]): object {
  const keys = pairs.filter(
    (key, at) =>
      at % 2 === 0 &&
      (pairs[at + 1] as Origin) & FLOAT &&
      typeof (owner as Fields)[key] === "number",
  );
  if (!Array.isArray(owner)) {
    for (const key of keys) {
      markField(owner, key);
    }
  } else if (keys.length > 0) {
    markItems(owner, keys);
  }
  return owner;
}

/** For a rest parameter, whose first item is the argument at `position`. */
export function markRest(rest: readonly unknown[], given: number, position: number): void {
  if (given >> shiftFor(position) !== 0) {
    const known = rest.slice(0, MOST_ARGUMENTS - position);
    mark(
      rest,
      known.flatMap((_, at) => [at, given >> shiftFor(position + at)]),
    );
  }
}

/** What to tell a function about the items of `spread`, of which the first is its argument at `position`. */
export function spreadMessage(spread: unknown, position: number): number {
  const count =
    spread instanceof NDArray
      ? spread.length
      : Marked.of(spread)
        ? (spread as unknown[]).length
        : 0;
  let message = 0;
  for (let at = 0; at < count && position + at < MOST_ARGUMENTS; at++) {
    const origin = Array.isArray(spread)
      ? memberOrigin(spread, at, spread[at])
      : originWithin(spread);
    message |= (origin & (FLOAT | FROM_ARRAY)) << shiftFor(position + at);
  }
  return message;
}

/** Wraps an object into which `sources` were spread. */
export function inherit(owner: object, sources: readonly unknown[], own: readonly Key[]): object {
  for (const [at, source] of sources.entries()) {
    for (const key of markedKeys(source)) {
      const isReplaced = sources.slice(at + 1).some((later) => Object.hasOwn(later ?? {}, key));
      if (!own.includes(key) && !isReplaced) {
        markField(owner, key);
      }
    }
  }
  return owner;
}

/** Wraps an assignment to a field. */
export function stored(value: unknown, owner: unknown, name: string, origin: Origin): unknown {
  if (!isObject(owner) || Array.isArray(owner)) {
    return value;
  }
  if (origin & FLOAT && typeof value === "number") {
    markField(owner, name);
  } else if (markedKeys(owner).includes(name)) {
    Marked.set(
      owner,
      markedKeys(owner).filter((other) => other !== name),
    );
  }
  return value;
}

/** The same, quickly, for the field of a new object. */
export function initialised(value: unknown, owner: object, name: string, origin: Origin): unknown {
  if (origin & FLOAT && Number.isInteger(value)) {
    markField(owner, name);
  }
  return value;
}

/** The origin that all of a container's numbers have. */
function originWithin(container: unknown): Origin {
  if (container instanceof NDArray) {
    return originOfElements(container.dtype.kind);
  }
  if (container instanceof ToldOrigin) {
    return container.origin;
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
function isMarked(marks: Marks, key: unknown, value: number): boolean {
  if (!(marks instanceof Map)) {
    return marks.includes(String(key));
  }
  return (
    marks.has(value) && (key === undefined || marks.get(value)?.includes(Number(key)) !== false)
  );
}

/** Of `container[key]`, which gave `value`. */
export function memberOrigin(container: unknown, key: unknown, value: unknown): Origin {
  if (typeof value !== "number") {
    const isSingle = value instanceof ToldOrigin || (value instanceof NDArray && value.ndim === 0);
    return isSingle ? originWithin(value) : 0;
  }
  const marks = Marked.of(container);
  const isFloat = !Number.isInteger(value) || (marks !== undefined && isMarked(marks, key, value));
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

/** Of the largest of `spread`, or the like. */
export function spreadOrigin(spread: unknown): Origin {
  return totalOrigin(spread, originWithin(spread));
}

/** Of a sum or the like over `subject`. The library takes a list for floats, which it need not be. */
export function totalOrigin(subject: unknown, result: Origin): Origin {
  if (!Array.isArray(subject)) {
    return typeof subject === "number" ? 0 : result;
  }
  const isFloat = (item: unknown): boolean => typeof item === "number" && !Number.isInteger(item);
  return Marked.of(subject) !== undefined || subject.some(isFloat) ? FLOAT : 0;
}
