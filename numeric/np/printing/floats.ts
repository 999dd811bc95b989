/** Spells floats as NumPy does: as few digits as identify them, up to a limit, lined up. */

import type { DType } from "../../base/dtype.js";
import { float64, isHalf } from "../../base/dtype.js";
import { roundedTo } from "../../base/scalar.js";
import { printOptions } from "./options.js";

interface Digits {
  readonly whole: string;
  readonly fraction: string;
  readonly exponent: number;
}

/** The shortest decimal that reads back as `size`, in exponential form. */
function shortest(size: number, dtype: DType): string {
  for (let digits = 0; dtype !== float64 && digits < 9; digits++) {
    const text = rounded((places) => size.toExponential(places), digits);
    if (roundedTo(Number(text), dtype) === size) {
      return text;
    }
  }
  return size.toExponential();
}

/** Rounds to `places` with `spell`, sending an exact half to the even digit as NumPy does. */
export function rounded(spell: (places: number) => string, places: number): string {
  if (!/5(?:e|$)/.test(spell(places + 1))) {
    return spell(places);
  }
  const [exact, exponent] = spell(100).split("e");
  const cut = exact.indexOf(".") + 1 + places;
  const kept = exact.slice(0, cut);
  if (/^50*$/.test(exact.slice(cut)) && /[02468]\.?$/.test(kept)) {
    return exponent === undefined ? kept : `${kept}e${exponent}`;
  }
  return spell(places);
}

function split(text: string): Digits {
  const [mantissa, exponent = "0"] = text.split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return { whole, fraction: fraction.replace(/0+$/, ""), exponent: Number(exponent) };
}

function positional({ whole, fraction, exponent }: Digits): Digits {
  const digits = "0".repeat(Math.max(-exponent, 0)) + whole + fraction.padEnd(exponent, "0");
  const point = Math.max(exponent, 0) + 1;
  return split(`${digits.slice(0, point)}.${digits.slice(point)}`);
}

function digitsOf(size: number, dtype: DType, scientific: boolean): Digits {
  const unique = split(shortest(size, dtype));
  const digits = scientific ? unique : positional(unique);
  const { precision, floatmode } = printOptions;
  if (floatmode === "unique" || (floatmode !== "fixed" && digits.fraction.length <= precision)) {
    return digits;
  }
  const spell = (places: number): string =>
    scientific ? size.toExponential(places) : size.toFixed(places);
  return split(rounded(spell, precision));
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

/** From this size up, a number has an exponent. */
function plainLimit(dtype: DType): number {
  return dtype === float64 ? 1e16 : isHalf(dtype) ? 1e3 : 1e6;
}

function needsExponent(sizes: readonly number[], dtype: DType): boolean {
  const round = (value: number): number => roundedTo(value, dtype);
  const nonzero = sizes.filter((size) => size !== 0);
  const largest = nonzero.reduce((a, b) => Math.max(a, b), 0);
  const smallest = nonzero.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  return (
    largest >= Math.min(plainLimit(dtype), 1e8) ||
    (!printOptions.suppress && (smallest < round(1e-4) || round(largest / smallest) > 1000))
  );
}

/** A format under which all of `values` have one width. `plus` is the sign of positive ones. */
export function floatFormat(
  values: readonly number[],
  dtype: DType,
  plus = printOptions.sign === "-" ? "" : printOptions.sign,
): (value: number) => string {
  const { nanstr, infstr, floatmode, precision } = printOptions;
  const finite = values.filter(Number.isFinite);
  const scientific = needsExponent(finite.map(Math.abs), dtype);
  const positive = plus === " " && finite.some(isNegative) ? "" : plus;
  const signOf = (value: number): string => (isNegative(value) ? "-" : positive);
  const special = (value: number): string =>
    signOf(value) + (Number.isNaN(value) ? nanstr : infstr);
  let left = 0;
  let places = floatmode === "fixed" && finite.length > 0 ? precision : 0;
  let exponentWidth = 2;
  for (const value of finite) {
    const { whole, fraction, exponent } = digitsOf(Math.abs(value), dtype, scientific);
    left = Math.max(left, signOf(value).length + whole.length);
    places = Math.max(places, fraction.length);
    exponentWidth = Math.max(exponentWidth, String(Math.abs(exponent)).length);
  }
  const right = 1 + places + (scientific ? 2 + exponentWidth : 0);
  const width = values.reduce(
    (widest, value) => (Number.isFinite(value) ? widest : Math.max(widest, special(value).length)),
    left + right,
  );
  return (value) => {
    if (!Number.isFinite(value)) {
      return special(value).padStart(width);
    }
    const size = Math.abs(value);
    let digits = digitsOf(size, dtype, scientific);
    if (!scientific) {
      return `${signOf(value)}${digits.whole}.${digits.fraction.padEnd(places, floatmode === "fixed" || floatmode === "maxprec_equal" ? "0" : " ")}`.padStart(
        width,
      );
    }
    if (digits.fraction.length < places) {
      // NumPy fills the columns with further true digits, not with zeros.
      digits = split(rounded((count) => size.toExponential(count), places));
    }
    const power = String(Math.abs(digits.exponent)).padStart(exponentWidth, "0");
    const tail = `${digits.fraction.padEnd(places, "0")}e${digits.exponent < 0 ? "-" : "+"}${power}`;
    return `${signOf(value)}${digits.whole}.${tail}`.padStart(width);
  };
}

/** One float on its own, as Python's `str` gives it: with every digit that identifies it. */
export function spellFloat(value: number, dtype: DType): string {
  const sign = isNegative(value) ? "-" : "";
  const size = Math.abs(value);
  if (!Number.isFinite(size)) {
    return Number.isNaN(size) ? "nan" : `${sign}inf`;
  }
  const digits = split(shortest(size, dtype));
  if (size === 0 || (size >= 1e-4 && size < plainLimit(dtype))) {
    const { whole, fraction } = positional(digits);
    return `${sign}${whole}.${fraction || "0"}`;
  }
  const power = `${digits.exponent < 0 ? "-" : "+"}${String(Math.abs(digits.exponent)).padStart(2, "0")}`;
  return `${sign}${digits.whole}${digits.fraction && "."}${digits.fraction}e${power}`;
}
