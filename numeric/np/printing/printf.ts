/** Python's `%` formatting of numbers. */

import type { DType } from "../../base/dtype.js";
import { float64, float128 } from "../../base/dtype.js";
import { describe, OverflowError, ValueError } from "../../base/errors.js";
import { spellQuad } from "../../base/quad.js";
import { readScalar, type Scalar } from "../../base/scalar.js";
import { isNegative, rounded, spellFloat } from "./floats.js";
import { spellScalar } from "./format.js";
import { QuadSize } from "./quads.js";

/** A float128 comes as its bytes. */
type Printable = Scalar | DataView;

const CONVERSION = /%([-+ 0#]*)(\d{0,4})(?:\.(\d*))?(.?)/gs;

export function countConversions(template: string): number {
  return [...template.matchAll(CONVERSION)].filter(([whole]) => whole !== "%%").length;
}

function fixed(size: number | QuadSize, places: number): string {
  if (size instanceof QuadSize) {
    return size.fixed(places);
  }
  // From 10²¹ up, toFixed gives an exponent.
  return size >= 1e21
    ? `${BigInt(size)}.${"0".repeat(places)}`
    : rounded((count) => size.toFixed(count), places);
}

function exponential(size: number | QuadSize, places: number): string {
  if (size instanceof QuadSize) {
    return size.exponential(places);
  }
  return rounded((count) => size.toExponential(count), places).replace(/(e[+-])(\d)$/, "$10$2");
}

function spellSize(
  size: number | QuadSize,
  letter: string,
  places: number,
  keepsPoint: boolean,
): string {
  let text =
    letter === "f"
      ? fixed(size, places)
      : exponential(size, letter === "e" ? places : Math.max(places - 1, 0));
  if (letter === "g") {
    const exponent = Number(text.split("e")[1]);
    text =
      exponent >= -4 && exponent < (places || 1)
        ? fixed(size, Math.min((places || 1) - 1 - exponent, 99))
        : text;
    text = keepsPoint ? text : text.replace(/(\.\d*?)0*(?=e|$)/, "$1");
  }
  return keepsPoint ? text.replace(/^\d+(?=e|$)/, "$&.") : text.replace(/\.(?=e|$)/, "");
}

/** A number with a float128's sign, which is finite if that is. */
function likeQuad(quad: DataView): number {
  const top = quad.getUint16(14, true);
  const isOrdinary = (top & 0x7fff) !== 0x7fff;
  return isOrdinary ? (top >> 15 ? -1 : 1) : Number(readScalar(quad, 0, float128));
}

function spellNumber(
  value: Printable,
  letter: string,
  precision: number | undefined,
  flags: string,
): string {
  const number = value instanceof DataView ? likeQuad(value) : Number(value);
  const quad = value instanceof DataView ? new QuadSize(value) : null;
  const isWhole = "diuxo".includes(letter);
  if (isWhole && !Number.isFinite(number)) {
    throw new (Number.isNaN(number) ? ValueError : OverflowError)(
      `%${letter} cannot write ${number}; use a format such as %g`,
    );
  }
  if (isWhole) {
    const whole =
      typeof value === "bigint" ? value : BigInt(Math.trunc(number)) * (quad?.whole() ?? 1n);
    const digits = (whole < 0 ? -whole : whole).toString(
      letter === "x" ? 16 : letter === "o" ? 8 : 10,
    );
    const prefix = flags.includes("#") && "xo".includes(letter) ? `0${letter}` : "";
    return (whole < 0 ? "-" : "") + prefix + digits.padStart(precision ?? 0, "0");
  }
  if (!Number.isFinite(number)) {
    return spellFloat(number, float64);
  }
  return (
    (isNegative(number) ? "-" : "") +
    spellSize(quad ?? Math.abs(number), letter, precision ?? 6, flags.includes("#"))
  );
}

function converter(
  [whole, flags, least, digits, letter]: RegExpMatchArray,
  dtype: DType,
): (value: Printable) => string {
  const precision = digits === undefined ? undefined : Number(digits);
  if (!/^[diuxXoeEfFgGs]$/.test(letter) || (precision ?? 0) > 90) {
    throw new ValueError(
      `the format ${describe(whole)} is not one of %d, %x, %o, %e, %f, %g and %s with up to 90 digits`,
    );
  }
  const [width, lower] = [Number(least), letter.toLowerCase()];
  const plus = letter === "s" ? "" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
  return (value) => {
    const bare =
      letter === "s"
        ? (value instanceof DataView ? spellQuad(value, 0) : spellScalar(value, dtype)).slice(
            0,
            precision,
          )
        : spellNumber(value, lower, precision, flags);
    const text = (bare[0] === "-" ? "" : plus) + (letter === lower ? bare : bare.toUpperCase());
    if (flags.includes("0") && !flags.includes("-") && letter !== "s") {
      return text.replace(
        /^[-+ ]?(?:0[xo])?/i,
        (lead) => lead + "0".repeat(Math.max(width - text.length, 0)),
      );
    }
    return flags.includes("-") ? text.padEnd(width) : text.padStart(width);
  };
}

/** A function that fills `template` with `count` values of `dtype`. */
export function compileFormat(
  template: string,
  count: number,
  dtype: DType,
): (values: readonly Printable[]) => string {
  if (countConversions(template) !== count) {
    throw new ValueError(
      `the format ${describe(template)} has ${countConversions(template)} places for ${count} values`,
    );
  }
  const texts = [""];
  const converters: ((value: Printable) => string)[] = [];
  let end = 0;
  for (const found of template.matchAll(CONVERSION)) {
    texts[texts.length - 1] += template.slice(end, found.index) + (found[0] === "%%" ? "%" : "");
    end = found.index + found[0].length;
    if (found[0] !== "%%") {
      converters.push(converter(found, dtype));
      texts.push("");
    }
  }
  texts[count] += template.slice(end);
  return (values) =>
    converters.reduce((text, convert, at) => text + convert(values[at]) + texts[at + 1], texts[0]);
}
