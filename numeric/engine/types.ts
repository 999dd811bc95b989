/** The dtype rules at the level of types. Nothing here exists at run time. */

import type { Complex } from "../base/complex.js";
import type {
  ComplexName,
  DTypeName,
  DTypeSpelling,
  FloatName,
  HalfName,
  IntegerName,
  Spelt,
} from "../base/dtype.js";
import type { Scalar } from "../base/scalar.js";
import type { NDArray } from "./ndarray.js";

interface TypedArrays {
  int8: Int8Array;
  uint8: Uint8Array | Uint8ClampedArray;
  int16: Int16Array;
  uint16: Uint16Array;
  int32: Int32Array;
  uint32: Uint32Array;
  int64: BigInt64Array;
  uint64: BigUint64Array;
  float32: Float32Array;
  float64: Float64Array;
}
export type TypedArray = TypedArrays[keyof TypedArrays];

/** Anything that `np.array` accepts. */
export type ArrayLike = NDArray | Scalar | TypedArray | readonly ArrayLike[];

/** One element as a plain value. For a dtype that is not known, any use of a number passes. */
export type ScalarOf<D extends DTypeName> = [D] extends ["float128"]
  ? NDArray<"float128">
  : [D] extends ["bool"]
    ? boolean
    : [D] extends [ComplexName]
      ? Complex
      : [D] extends ["bool" | IntegerName | FloatName]
        ? number
        : number & Complex;

/** An element or an array, depending on a rank that types do not know. It passes as either. */
export type Item<D extends DTypeName = DTypeName> = ScalarOf<D> & NDArray<D>;

/** What `tolist` gives: an element, or nested lists of them. */
export type Nested<D extends DTypeName> = ScalarOf<D> & NestedList<D>;
export interface NestedList<D extends DTypeName> extends Array<Nested<D>> {}

type IsAny<T> = 0 extends 1 & T ? true : false;
/** `Then`, unless `D` could be any dtype at all. */
type Known<D, Then> = DTypeName extends D ? DTypeName : Then;

type LeafOf<T, Depth extends unknown[] = []> = Depth["length"] extends 6
  ? NDArray
  : T extends NDArray
    ? T
    : T extends readonly (infer Member)[]
      ? LeafOf<Member, [...Depth, 0]>
      : T;

type DTypeOfLeaf<T> =
  T extends NDArray<infer D>
    ? D
    : T extends boolean
      ? "bool"
      : T extends bigint
        ? "int64"
        : T extends number
          ? "float64"
          : T extends Complex
            ? "complex128"
            : { [D in keyof TypedArrays]: T extends TypedArrays[D] ? D : never }[keyof TypedArrays];

/** The dtype that `np.array` gives a value. */
export type DTypeOf<T> =
  IsAny<T> extends true
    ? DTypeName
    : [LeafOf<T>] extends [never]
      ? "float64"
      : DTypeOfLeaf<LeafOf<T>>;

type Wide = "float64" | "complex128" | "float128";
/** The dtypes that hold every value of each dtype. */
interface Holders {
  bool: DTypeName;
  int8: "int8" | HalfName | Holders["int16"];
  uint8: "uint8" | HalfName | "int16" | Holders["uint16"];
  int16: "int16" | Holders["int32"] | Holders["float32"];
  uint16: "uint16" | "int32" | Holders["uint32"] | Holders["float32"];
  int32: "int32" | "int64" | Wide;
  uint32: "uint32" | "int64" | "uint64" | Wide;
  int64: "int64" | Wide;
  uint64: "uint64" | Wide;
  float16: "float16" | Holders["float32"];
  bfloat16: "bfloat16" | Holders["float32"];
  float32: "float32" | "complex64" | Wide;
  float64: Wide;
  float128: "float128";
  complex64: ComplexName;
  complex128: "complex128";
}

type Order = [
  "bool",
  "int8",
  "uint8",
  "int16",
  "uint16",
  "int32",
  "uint32",
  "int64",
  "uint64",
  "float16",
  "bfloat16",
  "float32",
  "float64",
  "complex64",
  "complex128",
];
type First<Candidates, Rest = Order> = Rest extends [infer Head extends DTypeName, ...infer Tail]
  ? Head extends Candidates
    ? Head
    : First<Candidates, Tail>
  : "float128";

export type Promote<A extends DTypeName, B extends DTypeName> = Known<
  A | B,
  A extends DTypeName ? (B extends DTypeName ? First<Holders[A] & Holders[B]> : never) : never
>;

export type ComplexOf<D extends DTypeName> = D extends HalfName | "float32" | "complex64"
  ? "complex64"
  : "complex128";
export type RealOf<D extends DTypeName> = D extends "complex64"
  ? "float32"
  : D extends "complex128"
    ? "float64"
    : D;
/** Integers become float64, as in a division or a mean. */
export type Inexact<D extends DTypeName> = Known<
  D,
  D extends FloatName | ComplexName ? D : "float64"
>;
/** Integers become the narrowest float that holds them, as in `np.sin`. */
export type Floating<D extends DTypeName> = Known<
  D,
  D extends "bfloat16" ? D : Promote<D, "float16">
>;
/** Integers widen, as in `np.sum`. */
export type Accumulated<D extends DTypeName> = Known<
  D,
  D extends FloatName | ComplexName ? D : D extends `uint${string}` ? "uint64" : "int64"
>;

/** The type that a cell's checker gives an operand written `2.0`. */
export type FloatLiteral = number & { readonly spelling: "float" };

type Whole<D extends DTypeName> = D extends "bool" ? "int64" : D;
/** A number may count as an int or as a float, which its type does not tell. */
type Beside<D extends DTypeName, S> = Known<
  D,
  S extends boolean
    ? D
    : S extends bigint
      ? Whole<D>
      : S extends FloatLiteral
        ? Inexact<D>
        : S extends number
          ? Whole<D> | Inexact<D>
          : ComplexOf<D>
>;
type IsWeak<T> =
  IsAny<T> extends true
    ? false
    : [T] extends [NDArray]
      ? false
      : [T] extends [Scalar]
        ? true
        : false;

/** The dtype in which two operands meet. */
export type Common<A, B> =
  IsWeak<B> extends true
    ? Beside<DTypeOf<A>, B>
    : IsWeak<A> extends true
      ? Beside<DTypeOf<B>, A>
      : Promote<DTypeOf<A>, DTypeOf<B>>;

type Form<T> =
  IsAny<T> extends true
    ? "item"
    : T extends Scalar
      ? T extends NDArray
        ? "item"
        : "scalar"
      : "array";
type FormOf<T> =
  "scalar" extends Form<T> ? (Form<T> extends "scalar" ? "scalar" : "item") : Form<T>;

/** The result of elementwise work: a plain value if both operands are, and otherwise an array. */
export type Elementwise<D extends DTypeName, A, B = number> = "array" extends FormOf<A> | FormOf<B>
  ? NDArray<D>
  : "item" extends FormOf<A> | FormOf<B>
    ? Item<D>
    : ScalarOf<D>;

/** `Chosen` if the caller chose a dtype, and otherwise `Default`. */
export type Or<Chosen extends DTypeSpelling, Default extends DTypeName> = [
  NoInfer<Chosen>,
] extends [never]
  ? Default
  : Spelt<NoInfer<Chosen>>;

/** An array with the dtype that `np.array` gives a value. */
export type Same<T> = NDArray<DTypeOf<T>>;

/** The dtype in which two operands meet when neither is weak. */
export type Joint<A, B> = Promote<DTypeOf<A>, DTypeOf<B>>;

export type Positions = NDArray<"int64">;

/** Several results, which destructure as a list or by their names. */
export type Named<List extends unknown[], Names extends string[]> = List & {
  [At in keyof Names & `${number}` as Names[At] & string]: At extends keyof List ? List[At] : never;
};
