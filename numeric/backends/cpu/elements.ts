/** Writes JavaScript that reads, writes and computes single elements, with the bits that the native loops give. */

import * as dtypes from "../../base/dtype.js";
import { bool, type DType, float32, int64, isInteger, realOf } from "../../base/dtype.js";
import type { Instruction } from "../../engine/backend.js";
import { type Code, isSteady, type Source } from "../../engine/plans/source.js";
import { VIEW_OF, type ViewName } from "./memory.js";

/** A bool is 0 or 1. An int64 is two words in memory, and a safe integer in JavaScript. */
const VIEW_NAMES = new Map<DType, ViewName>([
  [dtypes.float64, "f64"],
  [float32, "f32"],
  [int64, "i32"],
  [dtypes.int32, "i32"],
  [dtypes.uint32, "u32"],
  [dtypes.int16, "i16"],
  [dtypes.uint16, "u16"],
  [dtypes.int8, "i8"],
  [dtypes.uint8, "u8"],
  [bool, "u8"],
]);

/** The typed array through which JavaScript reaches a dtype's elements, if it can. */
export function viewNameOf(dtype: DType): ViewName | undefined {
  return VIEW_NAMES.get(realOf(dtype));
}

/** Turns bytes into a position in that typed array. */
export function shiftOf(dtype: DType): number {
  return dtype === int64 ? 2 : Math.log2(realOf(dtype).itemsize);
}

export function viewCode(source: Source, memory: Code, dtype: DType): Code {
  return source.held(source.call(VIEW_OF[viewNameOf(dtype) as ViewName], memory));
}

/** Where an offset into some memory is among its pages. */
export function startCode(source: Source, memory: Code, offset: Code): Code {
  return isSteady(offset)
    ? source.held(offset === "0" ? `${memory}.start` : `${memory}.start + ${offset}`)
    : `${source.held(`${memory}.start`)} + ${offset}`;
}

/** An int64 that is no safe integer comes out as a number that is none either. */
export function loadCode(view: Code, at: Code, dtype: DType): Code {
  const low = `${view}[${at}]`;
  const high = `${view}[${at} + 1]`;
  return dtype === int64
    ? `(${high} === ${low} >> 31 ? ${low} : ${high} * 4294967296 + (${low} >>> 0))`
    : low;
}

export function storeCode(view: Code, at: Code, dtype: DType, value: Code): string {
  const high = `(${value} | 0) === ${value} ? ${value} >> 31 : Math.floor(${value} / 4294967296)`;
  return `${view}[${at}] = ${value};${dtype === int64 ? ` ${view}[${at} + 1] = ${high};` : ""}`;
}

export function isSafe(value: Code): Code {
  return `${value} <= ${Number.MAX_SAFE_INTEGER} && ${value} >= -${Number.MAX_SAFE_INTEGER}`;
}

/** Rounds or wraps an exact result to its dtype. */
export function narrowed(value: Code, dtype: DType): Code {
  if (!isInteger(dtype)) {
    return dtype === float32 ? `Math.fround(${value})` : value;
  }
  const spare = 32 - 8 * dtype.itemsize;
  // Adding 0 turns the -0 of a product into the 0 that an integer has.
  return dtype === int64
    ? `(${value}) + 0`
    : `(${value}) << ${spare} ${dtype.kind === "i" ? ">>" : ">>>"} ${spare}`;
}

/** `dtype` is that of the first operand, or for `where` of the others. Null leaves the operation to the addon. */
type Rule = (operands: readonly Code[], dtype: DType) => Code | null;

const onFloats =
  (name: string): Rule =>
  ([x], dtype) =>
    dtype.kind === "f" ? narrowed(`Math.${name}(${x})`, dtype) : null;
const comparison =
  (sign: string): Rule =>
  ([x, y]) =>
    `+(${x} ${sign} ${y})`;
const bitwise =
  (sign: string): Rule =>
  ([x, y], dtype) =>
    dtype === int64 ? null : narrowed(`${x} ${sign} ${y}`, dtype);

/** IEEE 754 fixes each of these results. A float32 one is exact, or rounds twice harmlessly, in float64. */
const RULES: Readonly<Record<string, Rule | undefined>> = {
  add: ([x, y], dtype) => (dtype === bool ? `${x} | ${y}` : narrowed(`${x} + ${y}`, dtype)),
  subtract: ([x, y], dtype) => narrowed(`${x} - ${y}`, dtype),
  multiply: ([x, y], dtype) =>
    narrowed(isInteger(dtype) && dtype !== int64 ? `Math.imul(${x}, ${y})` : `${x} * ${y}`, dtype),
  divide: ([x, y], dtype) => narrowed(`${x} / ${y}`, dtype),
  negative: ([x], dtype) => (dtype.kind === "f" ? `-${x}` : narrowed(`0 - ${x}`, dtype)),
  absolute: ([x], dtype) => narrowed(`Math.abs(${x})`, dtype),
  sign: ([x]) => `${x} > 0 ? 1 : ${x} < 0 ? -1 : ${x} === 0 ? 0 : ${x}`,
  sqrt: onFloats("sqrt"),
  floor: onFloats("floor"),
  ceil: onFloats("ceil"),
  trunc: onFloats("trunc"),
  maximum: ([x, y]) => `${y} < ${x} || ${x} !== ${x} ? ${x} : ${y}`,
  minimum: ([x, y]) => `${x} < ${y} || ${x} !== ${x} ? ${x} : ${y}`,
  equal: comparison("==="),
  not_equal: comparison("!=="),
  less: comparison("<"),
  less_equal: comparison("<="),
  isnan: ([x]) => `+(${x} !== ${x})`,
  isinf: ([x]) => `+(Math.abs(${x}) === Infinity)`,
  isfinite: ([x]) => `+(Math.abs(${x}) < Infinity)`,
  where: ([test, x, y]) => `${test} !== 0 ? ${x} : ${y}`,
  bitwise_and: bitwise("&"),
  bitwise_or: bitwise("|"),
  bitwise_xor: bitwise("^"),
  invert: ([x], dtype) => bitwise("^")([x, dtype === bool ? "1" : "-1"], dtype),
};

export function combinedCode(combiner: string, x: Code, y: Code, dtype: DType): Code {
  return (RULES[combiner] as Rule)([x, y], dtype) as Code;
}

/** The value of a step, and what must hold before and after it for that to be the native loop's. */
export interface Computation {
  readonly value: Code;
  readonly needs?: Code;
  /** The value must be a safe integer. */
  readonly mayOverflow?: boolean;
}

function castOf(value: Code, from: DType, to: DType): Computation {
  if (to === bool) {
    return { value: `+(${value} !== 0)` };
  }
  return from.kind === "f" && isInteger(to)
    ? { value: narrowed(`${value} | 0`, to), needs: `Math.abs(${value}) < 2147483648` }
    : { value: narrowed(value, to) };
}

/** For any instruction but those that touch memory or constants. `from` is the dtype of its last operand. */
export function computationOf(
  { operation, dtype }: Instruction,
  operands: readonly Code[],
  from: DType,
): Computation | null {
  const [first, length, stride] = operands;
  if (operation === "cast") {
    return castOf(first, from, dtype);
  }
  if (operation === "place") {
    return {
      value: `(${first} < 0 ? ${first} + ${length} : ${first}) * ${stride} + 0`,
      needs: `${first} >= -${length} && ${first} < ${length} && (${first} | 0) === ${first}`,
    };
  }
  const value = RULES[operation]?.(operands, from) ?? null;
  return value === null ? null : { value, mayOverflow: dtype === int64 };
}

/** Whether JavaScript has numbers for all the values of a program. */
export function hasScriptTypes(instructions: readonly Instruction[]): boolean {
  return instructions.every(({ dtype }) => VIEW_NAMES.has(dtype));
}
