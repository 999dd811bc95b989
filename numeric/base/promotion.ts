/** NumPy 2's rules for combining dtypes (NEP 50). */
import {
  complexOf,
  DTYPES,
  type DType,
  float64,
  float128,
  int64,
  isHalf,
  isInexact,
  realOf,
  refuseQuad,
} from "./dtype.js";

/** A scalar that takes its precision from the arrays beside it. */
export type Weak = "int" | "float" | "complex";

const KIND_ORDER = "buifc";

function isSafeCast(from: DType, to: DType): boolean {
  if (from.kind === "b" || from === to) {
    return true;
  }
  if (KIND_ORDER.indexOf(from.kind) > KIND_ORDER.indexOf(to.kind)) {
    return false;
  }
  if (isHalf(from) && isHalf(to)) {
    return false;
  }
  if (from.kind === to.kind || isInexact(from)) {
    return realOf(from).itemsize <= realOf(to).itemsize;
  }
  return from.itemsize < realOf(to).itemsize || realOf(to) === float64;
}

export type Casting = "no" | "equiv" | "safe" | "same_kind" | "unsafe";
export const CASTINGS: readonly Casting[] = ["no", "equiv", "safe", "same_kind", "unsafe"];

export function canCast(from: DType, to: DType, casting: Casting): boolean {
  switch (casting) {
    case "unsafe":
      return true;
    case "same_kind":
      return KIND_ORDER.indexOf(from.kind) <= KIND_ORDER.indexOf(to.kind);
    case "safe":
      return isSafeCast(from, to);
    default:
      return from === to;
  }
}

export function checkCast(what: string, from: DType, to: DType, casting: Casting): void {
  if (!canCast(from, to, casting)) {
    throw new TypeError(`cannot cast ${what} from ${from} to ${to} with casting rule '${casting}'`);
  }
}

/** By each dtype's code, a bit for each of `DTYPES` that holds all its values. */
const HOLDERS = DTYPES.toSorted((a, b) => a.code - b.code).map((from) =>
  DTYPES.reduce((bits, to, at) => (isSafeCast(from, to) ? bits | (1 << at) : bits), 0),
);

function withWeak(strong: DType, weak: Weak | null): DType {
  switch (weak) {
    case "int":
      return strong.kind === "b" ? int64 : strong;
    case "float":
      return isInexact(strong) ? strong : float64;
    case "complex":
      return complexOf(strong);
    default:
      return strong;
  }
}

/** The narrowest dtype that holds every operand. */
export function promote(operands: readonly (DType | Weak)[]): DType {
  let holders = -1;
  let weak: Weak | null = null;
  for (const operand of operands) {
    if (typeof operand !== "string") {
      holders &= HOLDERS[operand.code];
    } else if (weak === null || weak === "int" || operand === "complex") {
      weak = operand;
    }
  }
  if (holders === 0) {
    refuseQuad("complex arithmetic", float128);
  }
  return withWeak(DTYPES[31 - Math.clz32(holders & -holders)], weak);
}
