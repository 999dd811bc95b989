/** The ranges of the dtypes. */

import type { DType, DTypeLike, IntegerName } from "../../base/dtype.js";
import { float128, fractionBits, isInteger, realOf, toDType } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { roundedTo } from "../../base/scalar.js";
import { NDArray } from "../../engine/ndarray.js";
import { toArray } from "../creation/convert.js";

export interface FloatInfo {
  readonly dtype: DType;
  readonly bits: number;
  /** The gap above 1, and the gap below it. */
  readonly eps: number;
  readonly epsneg: number;
  readonly max: number;
  readonly min: number;
  /** The smallest normal number, under two names. */
  readonly tiny: number;
  readonly smallest_normal: number;
  readonly smallest_subnormal: number;
  /** The decimal digits that can be trusted, and 10 to minus that. */
  readonly precision: number;
  readonly resolution: number;
  /** The bits of the fraction and of the exponent. */
  readonly nmant: number;
  readonly nexp: number;
  readonly minexp: number;
  readonly maxexp: number;
}

const QUAD_LIMITS = {
  max: "1.189731495357231765085759326628007e4932",
  min: "-1.189731495357231765085759326628007e4932",
  tiny: "3.3621031431120935062626778173217526e-4932",
  smallest_normal: "3.3621031431120935062626778173217526e-4932",
  smallest_subnormal: "6e-4966",
};

/** The limits that no number holds are 0-d arrays. */
export type QuadInfo = Omit<FloatInfo, keyof typeof QUAD_LIMITS> &
  Record<keyof typeof QUAD_LIMITS, NDArray<"float128">>;

export interface IntegerInfo {
  readonly dtype: DType;
  readonly bits: number;
  /** Bigints past 2⁵³. */
  readonly min: number | bigint;
  readonly max: number | bigint;
}

/**
 * The limits of a float dtype, or of a complex dtype's parts.
 * @example np.finfo("float32").eps
 */
export function finfo(dtype: DTypeLike<"float128">): QuadInfo;
export function finfo(dtype: DTypeLike | NDArray): FloatInfo;
export function finfo(type: DTypeLike | NDArray): FloatInfo | QuadInfo {
  const dtype = realOf(type instanceof NDArray ? type.dtype : toDType(type));
  if (dtype.kind !== "f") {
    throw new ValueError(`finfo() needs a float or complex dtype, not ${dtype}; see iinfo()`);
  }
  const bits = 8 * dtype.itemsize;
  const nmant = fractionBits(dtype);
  const nexp = bits - 1 - nmant;
  const maxexp = 2 ** (nexp - 1);
  const eps = 2 ** -nmant;
  const max = (2 - eps) * 2 ** (maxexp - 1);
  const tiny = 2 ** (2 - maxexp);
  const precision = Math.floor(-Math.log10(eps));
  return Object.freeze({
    dtype,
    bits,
    eps,
    epsneg: eps / 2,
    max,
    min: -max,
    tiny,
    smallest_normal: tiny,
    smallest_subnormal: tiny * eps,
    precision,
    resolution: roundedTo(Number(`1e-${precision}`), dtype),
    nmant,
    nexp,
    minexp: 2 - maxexp,
    maxexp,
    ...(dtype === float128 &&
      Object.fromEntries(
        Object.entries(QUAD_LIMITS).map(([name, text]) => [name, toArray(text, dtype)]),
      )),
  });
}

/**
 * The limits of an integer dtype.
 * @example np.iinfo("int16").max
 */
export function iinfo(
  int_type: Exclude<IntegerName, `${string}64`> | DType<Exclude<IntegerName, `${string}64`>>,
): IntegerInfo & { min: number; max: number };
export function iinfo(int_type: DTypeLike | NDArray): IntegerInfo;
export function iinfo(type: unknown): IntegerInfo {
  const dtype = type instanceof NDArray ? type.dtype : toDType(type);
  if (!isInteger(dtype)) {
    throw new ValueError(`iinfo() needs an integer dtype, not ${dtype}; see finfo()`);
  }
  const bits = 8 * dtype.itemsize;
  const limit = 1n << BigInt(dtype.kind === "i" ? bits - 1 : bits);
  const [min, max] = [dtype.kind === "i" ? -limit : 0n, limit - 1n].map((end) =>
    Number.isSafeInteger(Number(end)) ? Number(end) : end,
  );
  return Object.freeze({ dtype, bits, min, max });
}
