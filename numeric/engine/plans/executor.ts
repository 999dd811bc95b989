/** How a plan hands its loops to a back end. An executor writes the code that runs them. */

import { Complex } from "../../base/complex.js";
import type { DType } from "../../base/dtype.js";
import { convertScalar, type Scalar } from "../../base/scalar.js";
import type { Instruction, Operand, Place } from "../backend.js";
import { type Code, list, type Source } from "./source.js";

export interface Window {
  /** Null for an `index` instruction. */
  readonly memory: Code | null;
  readonly offset: Code;
  readonly strides: readonly Code[];
}

export interface Constant {
  readonly dtype: DType;
  /** Set if it is the same at each run. */
  readonly value?: Scalar;
  readonly parts: readonly Code[];
}

/** A `Launch` whose numbers are not known yet. */
export interface Loop {
  readonly instructions: readonly Instruction[];
  readonly key: string;
  readonly shape: readonly Code[];
  readonly size: Code;
  readonly operands: readonly Window[];
  readonly constants: readonly Constant[];
  readonly isInPlace: boolean;
  readonly reduction?: { readonly first: number; readonly last: number; readonly result: Code };
}

/** Two matrices that are packed along one axis each, and their packed product. */
export interface MatrixProduct {
  readonly dtype: DType;
  readonly sizes: readonly [rows: Code, depth: Code, columns: Code];
  readonly a: Window;
  readonly b: Window;
  readonly result: Code;
}

export interface Executor {
  /** An expression that runs the loop. It is false if an index was out of range. */
  loop(source: Source, loop: Loop): Code;
  readonly host?: HostExecutor;
}

/** What only a back end can offer whose memory the host reaches without waiting. Windows of one axis are packed. */
export interface HostExecutor {
  /** Memory that lasts until the same slot is asked for again, or undefined if there is none. */
  scratch(slot: number, bytes: number): unknown;
  /** An element's parts. A bool is 0 or 1. Null for a dtype that JavaScript cannot read. */
  read(source: Source, element: Window, dtype: DType): Code[] | null;
  /** A statement that writes an element, or null for a dtype that JavaScript cannot write. */
  write(source: Source, element: Window, dtype: DType, parts: readonly Code[]): string | null;
  /** The value that a loop of no axes would store, if JavaScript can work it out. */
  evaluate(source: Source, loop: Loop): Code | null;
  multiply(source: Source, product: MatrixProduct): Code;
  /** The number of true elements. */
  count(source: Source, mask: Window, length: Code): Code;
  /** With no values, it gives the positions. */
  compact(
    source: Source,
    dtype: DType,
    windows: readonly [mask: Window, values: Window | null, result: Window],
    counts: readonly [length: Code, found: Code],
  ): Code;
  tally(
    source: Source,
    windows: readonly [positions: Window, totals: Window, weights: Window | undefined],
    counts: readonly [length: Code, bins: Code],
  ): Code;
  locate(
    source: Source,
    dtype: DType,
    isMaximum: boolean,
    windows: readonly [input: Window, result: Window],
    sizes: readonly [rows: Code, length: Code],
  ): Code;
}

/** The `Operand` that a window is when the plan runs. */
export function operandCode({ memory, offset, strides }: Window): Code {
  const fields: Record<keyof Operand, Code> = {
    memory: memory ?? "null",
    offset,
    strides: list(strides),
  };
  return `{ ${Object.entries(fields).map(([name, code]) => `${name}: ${code}`)} }`;
}

export function scalarOf(dtype: DType, re: number, im?: number): Scalar {
  return im === undefined ? convertScalar(re, dtype) : new Complex(re, im);
}

/** For a back end with no executor of its own: each loop is one launch. */
export function launching(place: Place): Executor {
  return {
    loop(source, { instructions, key, shape, operands, constants, isInPlace, reduction }) {
      const values = constants.map(({ dtype, value, parts }) => {
        const type = source.capture(dtype);
        return value === undefined
          ? `{ dtype: ${type}, value: ${source.call(scalarOf, type, ...parts)} }`
          : source.capture({ dtype, value });
      });
      const reduced = reduction
        ? `{ first: ${reduction.first}, last: ${reduction.last}, result: ${reduction.result} }`
        : "undefined";
      return `(${source.capture(place)}.run({
        instructions: ${source.capture(instructions)}, key: ${source.capture(key)},
        shape: ${list(shape)}, operands: ${list(operands.map(operandCode))},
        constants: ${list(values)}, isInPlace: ${isInPlace}, reduction: ${reduced} }), true)`;
    },
  };
}
