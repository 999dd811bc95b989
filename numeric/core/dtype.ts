import { describe } from "./errors.js";

export type IntegerName = `${"int" | "uint"}${8 | 16 | 32 | 64}`;
export type HalfName = "float16" | "bfloat16";
export type FloatName = HalfName | "float32" | "float64" | "float128";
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

/** True or false, in one byte. */
export const bool = new DType("bool", "b", 1, 0);
/** Signed integers of 8 bits. */
export const int8 = new DType("int8", "i", 1, 1);
/** Unsigned integers of 8 bits. */
export const uint8 = new DType("uint8", "u", 1, 2);
/** Signed integers of 16 bits. */
export const int16 = new DType("int16", "i", 2, 3);
/** Unsigned integers of 16 bits. */
export const uint16 = new DType("uint16", "u", 2, 4);
/** Signed integers of 32 bits. */
export const int32 = new DType("int32", "i", 4, 5);
/** Unsigned integers of 32 bits. */
export const uint32 = new DType("uint32", "u", 4, 6);
/** Signed integers of 64 bits. */
export const int64 = new DType("int64", "i", 8, 7);
/** Unsigned integers of 64 bits. */
export const uint64 = new DType("uint64", "u", 8, 8);
/** IEEE half precision: 3 digits, up to 65504. */
export const float16 = new DType("float16", "f", 2, 13);
/** float32's range in 16 bits, with 2 digits. */
export const bfloat16 = new DType("bfloat16", "f", 2, 14);
/** IEEE single precision: 7 digits. */
export const float32 = new DType("float32", "f", 4, 9);
/** IEEE double precision, as JavaScript's numbers: 16 digits. */
export const float64 = new DType("float64", "f", 8, 10);
/** IEEE quadruple precision: 34 digits. It is not NumPy's type of this name, which has 19 on x86. */
export const float128 = new DType("float128", "f", 16, 15);
/** Complex numbers with float32 parts. */
export const complex64 = new DType("complex64", "c", 8, 11);
/** Complex numbers with float64 parts. */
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
  float16,
  bfloat16,
  float32,
  float64,
  complex64,
  complex128,
  float128,
];

/** Other names that NumPy knows, from Python and from C. */
const ALIASES: Readonly<Record<string, DType>> = {
  "?": bool,
  int: int64,
  intp: int64,
  uint: uint64,
  float: float64,
  half: float16,
  single: float32,
  double: float64,
  f: float32,
  d: float64,
  complex: complex128,
};

/** NumPy's short spelling, such as `f8`. bfloat16 and float128 have none. */
export function letterCode(dtype: DType): string | null {
  return dtype === bfloat16 || dtype === float128 ? null : dtype.kind + dtype.itemsize;
}

function named(name: string): DType | undefined {
  return (
    DTYPES.find((dtype) => dtype.name === name) ??
    (Object.hasOwn(ALIASES, name)
      ? ALIASES[name]
      : DTYPES.find((dtype) => letterCode(dtype) === name.replace(/^[<=|]/, "")))
  );
}

export function toDType(value: unknown): DType {
  const found =
    value instanceof DType ? value : typeof value === "string" ? named(value) : undefined;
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

/** The complex dtype that goes with a dtype: single precision only for a float of at most 32 bits. */
export function complexOf(dtype: DType): DType {
  refuseQuad("complex arithmetic", dtype);
  return isInexact(dtype) && realOf(dtype).itemsize <= 4 ? complex64 : complex128;
}

export function isHalf(dtype: DType): boolean {
  return dtype === float16 || dtype === bfloat16;
}

/** The dtype whose arithmetic a back end uses: float32 for the 16-bit floats. */
export function computedAs(dtype: DType): DType {
  return isHalf(dtype) ? float32 : dtype;
}

/** The dtype of a mean or a quotient: float64 for bools and integers. */
export function inexactOf(dtype: DType): DType {
  return isInexact(dtype) ? dtype : float64;
}

const FRACTION_BITS: Partial<Record<DTypeName, number>> = {
  float16: 10,
  bfloat16: 7,
  float32: 23,
  float128: 112,
};

/** The bits after the binary point in a float, or in each part of a complex number. */
export function fractionBits(dtype: DType): number {
  return FRACTION_BITS[realOf(dtype).name] ?? 52;
}

/** For work that would quietly drop its digits, or cannot do it at all. */
export function refuseQuad(what: string, dtype: DType | null): void {
  if (dtype === float128) {
    throw new TypeError(`${what} does not support float128; convert with .astype("float64")`);
  }
}
