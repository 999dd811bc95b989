import { describe } from "./errors.js";

export type IntegerName = `${"int" | "uint"}${8 | 16 | 32 | 64}`;
export type HalfName = "float16" | "bfloat16";
export type FloatName = HalfName | "float32" | "float64" | "float128";
export type ComplexName = "complex64" | "complex128";
export type DTypeName = "bool" | IntegerName | FloatName | ComplexName;

type Code = keyof typeof CODES;
/** A dtype's name, or another of NumPy's ways to spell it, such as "int" or "<f8". */
export type DTypeSpelling = DTypeName | keyof typeof ALIASES | `${"" | "<" | "=" | "|"}${Code}`;

/** The name of the dtype that is spelt `S`. */
export type Spelt<S extends DTypeSpelling> = S extends DTypeName
  ? S
  : S extends keyof typeof ALIASES
    ? (typeof ALIASES)[S]
    : S extends Code
      ? (typeof CODES)[S]
      : S extends `${"<" | "=" | "|"}${infer Bare extends Code}`
        ? (typeof CODES)[Bare]
        : never;

/** A dtype such as `np.float32`, or its name. */
export type DTypeLike<D extends DTypeSpelling = DTypeSpelling> = D | DType<Extract<D, DTypeName>>;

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

  /** @internal The usual test is slow on an array, whose prototypes end in a proxy. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value?.constructor === DType;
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
const ALIASES = {
  bool_: "bool",
  byte: "int8",
  ubyte: "uint8",
  short: "int16",
  ushort: "uint16",
  intc: "int32",
  uintc: "uint32",
  int: "int64",
  int_: "int64",
  intp: "int64",
  long: "int64",
  longlong: "int64",
  uint: "uint64",
  uintp: "uint64",
  ulong: "uint64",
  ulonglong: "uint64",
  half: "float16",
  single: "float32",
  float: "float64",
  double: "float64",
  csingle: "complex64",
  complex: "complex128",
  cdouble: "complex128",
} as const;

/** NumPy's letters for them, which may follow a sign for the byte order. */
// biome-ignore format: a line for each kind
const CODES = {
  "?": "bool", b1: "bool",
  b: "int8", h: "int16", i: "int32", l: "int64", q: "int64", n: "int64", p: "int64",
  i1: "int8", i2: "int16", i4: "int32", i8: "int64",
  B: "uint8", H: "uint16", I: "uint32", L: "uint64", Q: "uint64", N: "uint64", P: "uint64",
  u1: "uint8", u2: "uint16", u4: "uint32", u8: "uint64",
  e: "float16", f: "float32", d: "float64", f2: "float16", f4: "float32", f8: "float64",
  F: "complex64", D: "complex128", c8: "complex64", c16: "complex128",
} as const;

const SPELLINGS = new Map<unknown, DType | undefined>(DTYPES.map((dtype) => [dtype.name, dtype]));
for (const [alias, name] of Object.entries(ALIASES)) {
  SPELLINGS.set(alias, SPELLINGS.get(name));
}
for (const [code, name] of Object.entries(CODES)) {
  for (const order of ["", "<", "=", "|"]) {
    SPELLINGS.set(order + code, SPELLINGS.get(name));
  }
}

/** NumPy's short spelling, such as `f8`. bfloat16 and float128 have none. */
export function letterCode(dtype: DType): string | null {
  return dtype === bfloat16 || dtype === float128 ? null : dtype.kind + dtype.itemsize;
}

export function toDType(value: unknown): DType {
  const found = value instanceof DType ? value : SPELLINGS.get(value);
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
