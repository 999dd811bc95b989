/** What C++ types are to arrays and to JavaScript. */
import * as dtypes from "../../base/dtype.js";

type DType = dtypes.DType;

/** The first spelling of each dtype is the one that a template is given. */
const SCALARS = new Map<string, DType>([
  ["bool", dtypes.bool],
  ["signed char", dtypes.int8],
  ["char", dtypes.int8],
  ["unsigned char", dtypes.uint8],
  ["short", dtypes.int16],
  ["unsigned short", dtypes.uint16],
  ["int", dtypes.int32],
  ["unsigned int", dtypes.uint32],
  ["long long", dtypes.int64],
  ["long", dtypes.int64],
  ["unsigned long long", dtypes.uint64],
  ["unsigned long", dtypes.uint64],
  ["float", dtypes.float32],
  ["double", dtypes.float64],
  ["__float128", dtypes.float128],
  ["__half", dtypes.float16],
  ["__nv_bfloat16", dtypes.bfloat16],
]);

export type CType =
  | { readonly kind: "scalar"; readonly dtype: DType }
  | { readonly kind: "vector"; readonly dtype: DType; readonly count: number }
  /** `dtypes` is null where any array will do. */
  | {
      readonly kind: "pointer";
      readonly dtypes: readonly DType[] | null;
      readonly isConstant: boolean;
    }
  /** An enumeration or a structure. */
  | { readonly kind: "other" }
  /** Only its size is known, as for an `extern "C"` kernel in a cubin. */
  | { readonly kind: "unknown" };

export const UNKNOWN = "an unknown type";

function vectorOf(type: string): { dtype: DType; count: number } | undefined {
  const complex = /::complex<(float|double)>$/.exec(type);
  const [, sign, base, count] = complex
    ? ["", "", complex[1], "2"]
    : type === "dim3"
      ? ["", "u", "int", "3"]
      : (/^(u?)(char|short|int|long|longlong|float|double)([1-4])(?:_\d+a)?$/.exec(type) ?? []);
  const dtype = SCALARS.get((sign ? "unsigned " : "") + base?.replace("longlong", "long long"));
  return dtype && { dtype, count: Number(count) };
}

function dtypesPointedAt(type: string): DType[] | null {
  const scalar = SCALARS.get(type.replace(/(?<=half|16)2$/, ""));
  const vector = vectorOf(type);
  if (scalar !== undefined) {
    return type === "char"
      ? [dtypes.int8, dtypes.uint8]
      : dtypes.isHalf(scalar)
        ? [scalar, dtypes.uint16]
        : [scalar];
  }
  if (vector !== undefined) {
    return vector.count === 2 && vector.dtype.kind === "f"
      ? [dtypes.complexOf(vector.dtype), vector.dtype]
      : [vector.dtype];
  }
  return type.endsWith("*") ? [dtypes.uint64] : null;
}

/** From a type as the demangler spells it. */
export function classify(type: string): CType {
  // `float (*) [4]` is what `float a[][4]` becomes.
  const [, target] = /^(.*?)(?:[*&]| \(\*\)(?: ?\[\d+\])+)$/.exec(type) ?? [];
  if (target !== undefined) {
    const plain = target.replace(/(?: const| volatile)+$/, "");
    return {
      kind: "pointer",
      dtypes: dtypesPointedAt(plain),
      isConstant: target.slice(plain.length).includes("const"),
    };
  }
  const [dtype, vector] = [SCALARS.get(type), vectorOf(type)];
  if (type === UNKNOWN) {
    return { kind: "unknown" };
  }
  if (dtype !== undefined) {
    return { kind: "scalar", dtype };
  }
  return vector ? { kind: "vector", ...vector } : { kind: "other" };
}

/** The C++ type for the elements of a dtype. */
export function cTypeOf(dtype: DType): string {
  return (
    [...SCALARS].find(([, other]) => other === dtype)?.[0] ?? `${cTypeOf(dtypes.realOf(dtype))}2`
  );
}

/** The TypeScript type of what a parameter takes. */
export function typeScriptType(type: string): string {
  const found = classify(type);
  switch (found.kind) {
    case "pointer":
      return `NDArray${found.dtypes ? `<${found.dtypes.map((dtype) => `"${dtype}"`).join(" | ")}>` : ""} | import("warpbook").cuda.Buffer | null`;
    case "scalar":
      return found.dtype.kind === "b"
        ? "boolean | number"
        : found.dtype.kind === "f"
          ? "number"
          : "number | bigint";

    case "vector":
      return "readonly (number | bigint)[] | Complex";
    default:
      return "number | ArrayBufferView";
  }
}
