/** Reads arguments the way Python passes them: by position, or by key in a trailing object. */
import { AxisError, describe, ValueError } from "../base/errors.js";
import { Literal, takesLiterals, takingLiterals } from "../base/scalar.js";
import { allAxes, checkRank, formatShape, type Shape } from "../base/shape.js";
import type { NDArray } from "./ndarray.js";
import type { TypedArray } from "./types.js";

/** Optional parameters, of which any tail may be given as `Options` instead. */
export type Rest<Positional extends unknown[], Options> = [
  ...{ [Position in keyof Positional]?: Positional[Position] | Options },
  options?: Options,
];

/** A number, or an array of no axes that holds one. */
export type NumberLike = number | bigint | NDArray;
export type Yes = true | 1;
export type No = false | 0;
export type Flag = Yes | No | NDArray;
export type NumberList = readonly NumberLike[] | NDArray | TypedArray;
export type ShapeLike = NumberLike | NumberList;
export type Axes = ShapeLike | null;

/** An array's method that gives its one element if it has no axes, and a list if it has one. */
export const AS_ARGUMENT = Symbol("as an argument");

export function isOptions(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) {
    return false;
  }
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function unexpectedKeyword(name: string, key: string, known: readonly string[]): TypeError {
  const offered = known.length > 0 ? `it takes ${known.join(", ")}` : "it takes none";
  return new TypeError(`${name}() got an unexpected keyword argument '${key}'; ${offered}`);
}

function doubledArgument(name: string, key: string): TypeError {
  return new TypeError(`${name}() got multiple values for argument '${key}'`);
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
      throw unexpectedKeyword(name, key, known);
    }
    if (bound[key] !== undefined) {
      throw doubledArgument(name, key);
    }
    bound[key] = options[key];
  }
  return bound;
}

/**
 * The names of a function's required parameters, with blanks between them. Then comes `...` if it
 * has optional ones, which it reads with `bind`, or `**` if any object may follow as plain data.
 */
export type Signature = string;

/** The arguments with each required one in its position, and then the other keywords. */
function inPositions(
  name: string,
  required: readonly string[],
  hasOptions: boolean,
  given: readonly unknown[],
): unknown[] {
  const [values, [keywords]] = splitOptions(given);
  const options: Record<string, unknown> = { ...(keywords as object | undefined) };
  const count = values.length;
  const missing: string[] = [];
  required.forEach((key, position) => {
    if (options[key] === undefined) {
      missing.push(...(position < count ? [] : [`'${key}'`]));
    } else if (values[position] === undefined) {
      values[position] = options[key];
    } else {
      throw doubledArgument(name, key);
    }
    delete options[key];
  });
  const [other] = Object.keys(options);
  if (other !== undefined && !hasOptions) {
    throw unexpectedKeyword(name, other, required);
  }
  if (missing.length > 0) {
    const plural = missing.length > 1 ? "s" : "";
    throw new TypeError(
      `${name}() missing ${missing.length} required argument${plural}: ${missing.join(", ")}`,
    );
  }
  // A last value that is an object itself must not pass for the options.
  return other !== undefined || isOptions(values.at(-1)) ? [...values, options] : values;
}

/** A function like `target`, which also takes its required arguments by name. */
export function takingKeywords<F extends (...given: never[]) => unknown>(
  name: string,
  signature: Signature,
  target: F,
): F {
  const required = signature.split(" ").filter((word) => /^\w/.test(word));
  const takesData = signature.endsWith("**");
  const hasOptions = takesData || signature.endsWith("...");
  const isInPlace = (given: readonly unknown[]): boolean => {
    const last = given[given.length - 1];
    if (!isOptions(last)) {
      return given.length >= required.length;
    }
    const spare = given.length - required.length;
    if (required.some((key) => key in last)) {
      return takesData && spare > 0;
    }
    return takesData ? spare >= 0 : hasOptions && spare > 0;
  };
  // A method, since it passes on its receiver and cannot be used with `new`.
  const { call } = {
    call(this: unknown, ...given: unknown[]): unknown {
      const placed = isInPlace(given) ? given : inPositions(name, required, hasOptions, given);
      return Reflect.apply(target, this, placed);
    },
  };
  Object.defineProperties(call, {
    name: { value: target.name || name },
    length: { value: target.length },
  });
  return (takesLiterals(target) ? takingLiterals(call) : call) as unknown as F;
}

/** What a `Literal`, a typed array or an array of at most one axis stands for. Others are kept. */
export function toPlain(value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    return value;
  }
  if (value instanceof Literal) {
    return value.value;
  }
  if (AS_ARGUMENT in value) {
    return (value[AS_ARGUMENT] as () => unknown)();
  }
  return ArrayBuffer.isView(value) && "length" in value ? [...(value as TypedArray)] : value;
}

/** The same for a single value, so that no long array is read only to be refused. */
export function toSingle(value: unknown): unknown {
  return typeof value === "object" && (value as NDArray | null)?.ndim ? value : toPlain(value);
}

/** For a message that says why an argument is not a single value. */
function describeSingle(value: unknown): string {
  const isArray = typeof value === "object" && value !== null && AS_ARGUMENT in value;
  return isArray
    ? `an array of shape ${formatShape((value as unknown as NDArray).layout.shape)}`
    : describe(value);
}

export function isNone(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

export function toNumber(given: unknown, what: string): number {
  const value = toSingle(given);
  if (typeof value !== "number" && typeof value !== "bigint") {
    throw new TypeError(`${what} must be a number, not ${describeSingle(value)}`);
  }
  return Number(value);
}

export function toInteger(given: unknown, what: string): number {
  const value = toSingle(given);
  const number = typeof value === "bigint" ? Number(value) : value;
  if (typeof number !== "number" || !Number.isInteger(number)) {
    throw new TypeError(`${what} must be an integer, not ${describeSingle(value)}`);
  }
  return number + 0; // -0 becomes 0
}

export function toFlag(given: unknown, what: string, fallback: boolean): boolean {
  const value = toSingle(given);
  if (isNone(value)) {
    return fallback;
  }
  if (typeof value !== "boolean" && value !== 0 && value !== 1 && value !== 0n && value !== 1n) {
    throw new TypeError(`${what} must be true or false, not ${describeSingle(value)}`);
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

/** The same for a choice that NumPy takes in either case, such as the order "f". */
export function toCaselessChoice<const Choice extends string>(
  value: unknown,
  what: string,
  choices: readonly Choice[],
  fallback: Choice,
): Choice {
  const lowered = typeof value === "string" ? value.toLowerCase() : value;
  const found = choices.find((known) => known.toLowerCase() === lowered);
  return found ?? toChoice(value, what, choices, fallback);
}

/** The same for a choice that NumPy also takes by its number in `choices`. */
export function toNumberedChoice<const Choice extends string>(
  value: unknown,
  what: string,
  choices: readonly Choice[],
  fallback: Choice,
): Choice {
  const number = toSingle(value);
  return (
    (typeof number === "number" && choices[number]) || toChoice(value, what, choices, fallback)
  );
}

/** One integer or a list of them. */
export function toIntegers(given: unknown, what: string): number[] {
  const value = toPlain(given);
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
    throw new ValueError(`an axis is repeated in [${axes.join(", ")}]`);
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
