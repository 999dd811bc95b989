import { describe } from "./errors.js";

export type IntegerName = `${"int" | "uint"}${8 | 16 | 32 | 64}`;
export type FloatName = "float32" | "float64";
export type ComplexName = "complex64" | "complex128";
export type DTypeName = "bool" | IntegerName | FloatName | ComplexName;

/** A dtype such as `np.float32`, or its name. */
export type DTypeLike<D extends DTypeName = DTypeName> = D | DType<D>;

/** NumPy's letters: bool, signed, unsigned, floating, complex. */
export type Kind = "b" | "i" | "u" | "f" | "c";

/** The type of an array's elements. There is one object for each, so `===` compares them. */
export class DType<D extends DTypeName = DTypeName> {
  readonly name: D;
  readonly kind: Kind;
  /** The size of an element in bytes. */
  readonly itemsize: number;
  /** @internal Its number in native/cpu/dtype.h. */
  readonly code: number;

  /** @internal */
  constructor(name: D, kind: Kind, itemsize: number, code: number) {
    this.name = name;
    this.kind = kind;
    this.itemsize = itemsize;
    this.code = code;
    Object.freeze(this);
  }

  toString(): D {
    return this.name;
  }

  toJSON(): D {
    return this.name;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `dtype('${this.name}')`;
  }
}

export const bool = new DType("bool", "b", 1, 0);
export const int8 = new DType("int8", "i", 1, 1);
export const uint8 = new DType("uint8", "u", 1, 2);
export const int16 = new DType("int16", "i", 2, 3);
export const uint16 = new DType("uint16", "u", 2, 4);
export const int32 = new DType("int32", "i", 4, 5);
export const uint32 = new DType("uint32", "u", 4, 6);
export const int64 = new DType("int64", "i", 8, 7);
export const uint64 = new DType("uint64", "u", 8, 8);
export const float32 = new DType("float32", "f", 4, 9);
export const float64 = new DType("float64", "f", 8, 10);
export const complex64 = new DType("complex64", "c", 8, 11);
export const complex128 = new DType("complex128", "c", 16, 12);

/** From narrowest to widest: the first that holds two dtypes is their promotion. */
export const DTYPES: readonly DType[] = [
  bool,
  int8,
  uint8,
  int16,
  uint16,
  int32,
  uint32,
  int64,
  uint64,
  float32,
  float64,
  complex64,
  complex128,
];

export function toDType(value: unknown): DType {
  const found = value instanceof DType ? value : DTYPES.find(({ name }) => name === value);
  if (found === undefined) {
    const known = DTYPES.join(", ");
    throw new TypeError(`data type ${describe(value)} not understood; the dtypes are ${known}`);
  }
  return found;
}

export function optionalDType<T>(value: unknown, fallback: T): DType | T {
  return value === undefined || value === null ? fallback : toDType(value);
}

export function isInteger(dtype: DType): boolean {
  return dtype.kind === "i" || dtype.kind === "u";
}

export function isInexact(dtype: DType): boolean {
  return dtype.kind === "f" || dtype.kind === "c";
}

/** The dtype of a complex number's parts; any other dtype is its own. */
export function realOf(dtype: DType): DType {
  if (dtype.kind !== "c") {
    return dtype;
  }
  return dtype === complex64 ? float32 : float64;
}

/** The complex dtype that goes with a dtype: single precision only for single precision. */
export function complexOf(dtype: DType): DType {
  return realOf(dtype) === float32 ? complex64 : complex128;
}
