/** Reads arguments the way Python passes them: by position, or by key in a trailing object. */
import { AxisError, describe, ValueError } from "./errors.js";
import { Literal } from "./scalar.js";
import { allAxes, checkRank, type Shape } from "./shape.js";

/** Optional parameters, of which any tail may be given as `Options` instead. */
export type Rest<Positional extends unknown[], Options> = [
  ...{ [Position in keyof Positional]?: Positional[Position] | Options },
  options?: Options,
];

export type Axes = number | readonly number[] | null;
export type ShapeLike = number | readonly number[];

export function isOptions(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) {
    return false;
  }
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Names each argument in `rest`. An unknown, repeated or extra argument is an error. */
export function bind<const Key extends string>(
  name: string,
  rest: readonly unknown[],
  positional: readonly Key[],
  keywordOnly: readonly Key[] = [],
): Partial<Record<Key, unknown>> {
  const bound: Partial<Record<string, unknown>> = {};
  let count = rest.length;
  while (count > 0 && rest[count - 1] === undefined) {
    count--;
  }
  const last = rest[count - 1];
  const options = isOptions(last) ? last : undefined;
  count -= options === undefined ? 0 : 1;
  if (count > positional.length) {
    throw new TypeError(
      `${name}() got too many arguments: ${describe(rest[positional.length])} has no parameter`,
    );
  }
  for (let position = 0; position < count; position++) {
    const value = rest[position];
    bound[positional[position]] = value;
  }
  for (const key in options) {
    const known: readonly string[] = [...positional, ...keywordOnly];
    if (!known.includes(key)) {
      const offered = known.length > 0 ? `it takes ${known.join(", ")}` : "it takes none";
      throw new TypeError(`${name}() got an unexpected keyword argument '${key}'; ${offered}`);
    }
    if (bound[key] !== undefined) {
      throw new TypeError(`${name}() got multiple values for argument '${key}'`);
    }
    bound[key] = options[key];
  }
  return bound;
}

export function isNone(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

export function toNumber(value: unknown, what: string): number {
  if (value instanceof Literal) {
    return value.value;
  }
  if (typeof value !== "number" && typeof value !== "bigint") {
    throw new TypeError(`${what} must be a number, not ${describe(value)}`);
  }
  return Number(value);
}

export function toInteger(value: unknown, what: string): number {
  const number = typeof value === "bigint" ? Number(value) : value;
  if (typeof number !== "number" || !Number.isInteger(number)) {
    throw new TypeError(`${what} must be an integer, not ${describe(value)}`);
  }
  return number + 0; // -0 becomes 0
}

export function toFlag(value: unknown, what: string, fallback: boolean): boolean {
  if (isNone(value)) {
    return fallback;
  }
  if (typeof value !== "boolean" && value !== 0 && value !== 1) {
    throw new TypeError(`${what} must be true or false, not ${describe(value)}`);
  }
  return Boolean(value);
}

export function toChoice<const Choice extends string>(
  value: unknown,
  what: string,
  choices: readonly Choice[],
  fallback: Choice,
): Choice {
  const choice = isNone(value) ? fallback : choices.find((known) => known === value);
  if (choice === undefined) {
    const listed = choices.map(describe).join(", ");
    throw new ValueError(`${what} must be one of ${listed}, not ${describe(value)}`);
  }
  return choice;
}

/** One integer or a list of them. */
export function toIntegers(value: unknown, what: string): number[] {
  return Array.isArray(value)
    ? [...value].map((item) => toInteger(item, what))
    : [toInteger(value, what)];
}

export function toShape(value: unknown): Shape {
  const shape = toIntegers(value, "a dimension");
  checkRank(shape.length);
  if (shape.some((extent) => extent < 0)) {
    throw new ValueError(`negative dimensions are not allowed: [${shape.join(", ")}]`);
  }
  return shape;
}

export function toAxis(value: unknown, rank: number, Kind = AxisError): number {
  const axis = toInteger(value, "an axis");
  if (axis < -rank || axis >= rank) {
    throw new Kind(`axis ${axis} is out of bounds for array of dimension ${rank}`);
  }
  return axis < 0 ? axis + rank : axis;
}

/** One axis or a list of them, in which one may be repeated. */
export function toAxisList(value: unknown, rank: number, Kind = AxisError): number[] {
  return toIntegers(value, "an axis").map((axis) => toAxis(axis, rank, Kind));
}

/** Distinct axes; none given means all. */
export function toAxes(value: unknown, rank: number): number[] {
  if (isNone(value)) {
    return allAxes(rank);
  }
  const axes = toAxisList(value, rank);
  if (new Set(axes).size < axes.length) {
    throw new ValueError(`an axis is repeated in [${String(value)}]`);
  }
  return axes;
}

export function toCount(value: unknown, what: string): number {
  const count = toInteger(value, what);
  if (count < 0) {
    throw new ValueError(`${what} must not be negative, but is ${count}`);
  }
  return count;
}

/** Separates any number of operands from the options that may follow them. */
export function splitOptions(given: readonly unknown[]): [operands: unknown[], options: unknown[]] {
  const count = isOptions(given.at(-1)) ? given.length - 1 : given.length;
  return [given.slice(0, count), given.slice(count)];
}

/** Results that destructure as a list or by their names, like NumPy's named tuples. */
export function named<T>(results: Record<string, T>): T[] {
  const list = Object.values(results);
  for (const [name, value] of Object.entries(results)) {
    Object.defineProperty(list, name, { value });
  }
  return list;
}

export function toText(value: unknown, what: string): string {
  if (typeof value !== "string") {
    throw new TypeError(`${what} must be a string, not ${describe(value)}`);
  }
  return value;
}

/** A whole number from 1 to `most`. */
export function toBounded(given: unknown, what: string, most: number): number {
  const count = toInteger(given, what);
  if (count < 1 || count > most) {
    throw new ValueError(`${what} must be from 1 to ${most}, not ${count}`);
  }
  return count;
}
