/** Single values, and their bytes in each dtype. */

import { Complex } from "./complex.js";
import { type DType, float128, fractionBits, isHalf, isInteger, realOf } from "./dtype.js";
import { OverflowError, ValueError } from "./errors.js";
import { narrowBits, widenBits } from "./half.js";
import { spellQuad, writeQuad } from "./quad.js";

export type Scalar = number | boolean | bigint | Complex;

/**
 * A number from a cell, which remembers whether it was spelt `2` or `2.0`. A `named float` is a whole
 * number that was a float further back, and still counts as an int where only an int will do.
 */
export class Literal {
  readonly value: number;
  readonly kind: "int" | "float" | "named float";

  /** @internal The usual test is slow on an array, whose prototypes end in a proxy. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value?.constructor === Literal;
  }

  constructor(value: number, kind: Literal["kind"]) {
    this.value = value;
    this.kind = kind;
  }
}

const literalTakers = new WeakSet<object>();

/** Marks a function as one to which the cell compiler may pass `Literal` arguments. */
export function takingLiterals<F extends object>(target: F): F {
  literalTakers.add(target);
  return target;
}

export function takesLiterals(target: unknown): boolean {
  return typeof target === "function" && literalTakers.has(target);
}

export function withoutLiteral(value: unknown): unknown {
  return value instanceof Literal ? value.value : value;
}

export function isScalar(value: unknown): value is Scalar {
  const type = typeof value;
  return type === "number" || type === "boolean" || type === "bigint" || value instanceof Complex;
}

export function fitsInteger(value: number | bigint, dtype: DType): boolean {
  const limit = 2 ** (8 * dtype.itemsize - (dtype.kind === "i" ? 1 : 0));
  return value < limit && value >= (dtype.kind === "i" ? -limit : 0);
}

/** Converts a value as assigning it to an element does in NumPy: what cannot fit is an error. */
export function convertScalar(value: Scalar, dtype: DType): Scalar {
  if (dtype.kind === "b") {
    // biome-ignore lint/suspicious/noDoubleEquals: 0, 0n and false are all zero, and NaN is not
    return value instanceof Complex ? value.re !== 0 || value.im !== 0 : value != 0;
  }
  if (value instanceof Complex) {
    if (dtype.kind !== "c") {
      throw new TypeError(`cannot convert the complex number ${value.toString()} to ${dtype}`);
    }
    return value;
  }
  if (dtype === float128 && typeof value === "bigint") {
    return value;
  }
  if (!isInteger(dtype)) {
    return dtype.kind === "c" ? new Complex(Number(value), 0) : Number(value);
  }
  const whole = typeof value === "bigint" ? value : Math.trunc(Number(value));
  if (Number.isNaN(whole)) {
    throw new ValueError(`cannot convert NaN to ${dtype}`);
  }
  if (!fitsInteger(whole, dtype)) {
    throw new OverflowError(`the value ${value} is out of bounds for ${dtype}`);
  }
  return dtype.itemsize === 8 ? BigInt(whole) : Number(whole);
}

/** Writes a value that `convertScalar` has prepared for `dtype`. */
export function writeScalar(view: DataView, offset: number, dtype: DType, value: Scalar): void {
  if (value instanceof Complex) {
    const part = realOf(dtype);
    writeScalar(view, offset, part, value.re);
    writeScalar(view, offset + part.itemsize, part, value.im);
  } else if (dtype === float128) {
    writeQuad(view, offset, typeof value === "boolean" ? Number(value) : value);
  } else if (typeof value === "bigint") {
    view.setBigInt64(offset, value, true);
  } else if (dtype.itemsize === 8) {
    view.setFloat64(offset, Number(value), true);
  } else if (isHalf(dtype)) {
    view.setUint16(offset, narrowBits(Number(value), fractionBits(dtype)), true);
  } else if (dtype.kind === "f") {
    view.setFloat32(offset, Number(value), true);
  } else if (dtype.itemsize === 4) {
    view.setInt32(offset, Number(value), true);
  } else if (dtype.itemsize === 2) {
    view.setInt16(offset, Number(value), true);
  } else {
    view.setInt8(offset, Number(value));
  }
}

function readWide(view: DataView, offset: number, signed: boolean): number | bigint {
  const high = signed ? view.getInt32(offset + 4, true) : view.getUint32(offset + 4, true);
  const value = high * 2 ** 32 + view.getUint32(offset, true);
  if (Number.isSafeInteger(value)) {
    return value;
  }
  return signed ? view.getBigInt64(offset, true) : view.getBigUint64(offset, true);
}

export function readScalar(view: DataView, offset: number, dtype: DType): Scalar {
  switch (dtype.name) {
    case "float64":
      return view.getFloat64(offset, true);
    case "float32":
      return view.getFloat32(offset, true);
    case "float128":
      return Number(spellQuad(view, offset).replace("inf", "Infinity"));
    case "float16":
    case "bfloat16":
      return widenBits(view.getUint16(offset, true), fractionBits(dtype));
    case "int64":
    case "uint64":
      return readWide(view, offset, dtype.kind === "i");
    case "bool":
      return view.getUint8(offset) !== 0;
    case "int8":
      return view.getInt8(offset);
    case "uint8":
      return view.getUint8(offset);
    case "int16":
      return view.getInt16(offset, true);
    case "uint16":
      return view.getUint16(offset, true);
    case "int32":
      return view.getInt32(offset, true);
    case "uint32":
      return view.getUint32(offset, true);
    case "complex64":
      return new Complex(view.getFloat32(offset, true), view.getFloat32(offset + 4, true));
    case "complex128":
      return new Complex(view.getFloat64(offset, true), view.getFloat64(offset + 8, true));
  }
}

const rounding = new DataView(new ArrayBuffer(16));

/** The nearest number that a float dtype holds. */
export function roundedTo(value: number, dtype: DType): number {
  writeScalar(rounding, 0, dtype, value);
  return readScalar(rounding, 0, dtype) as number;
}
