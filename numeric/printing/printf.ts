/** Python's `%` formatting of numbers. */

import type { DType } from "../core/dtype.js";
import { float64 } from "../core/dtype.js";
import { describe, OverflowError, ValueError } from "../core/errors.js";
import type { Scalar } from "../core/scalar.js";
import { isNegative, rounded, spellFloat } from "./floats.js";
import { spellScalar } from "./format.js";

const CONVERSION = /%([-+ 0#]*)(\d{0,4})(?:\.(\d*))?(.?)/gs;

export function countConversions(template: string): number {
  return [...template.matchAll(CONVERSION)].filter(([whole]) => whole !== "%%").length;
}

function fixed(size: number, places: number): string {
  // From 10²¹ up, toFixed gives an exponent.
  return size >= 1e21
    ? `${BigInt(size)}.${"0".repeat(places)}`
    : rounded((count) => size.toFixed(count), places);
}

function exponential(size: number, places: number): string {
  return rounded((count) => size.toExponential(count), places).replace(/(e[+-])(\d)$/, "$10$2");
}

function spellSize(size: number, letter: string, places: number, keepsPoint: boolean): string {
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

function spellNumber(
  value: Scalar,
  letter: string,
  precision: number | undefined,
  flags: string,
): string {
  const number = Number(value);
  const isWhole = "diuxo".includes(letter);
  if (isWhole && !Number.isFinite(number)) {
    throw new (Number.isNaN(number) ? ValueError : OverflowError)(
      `%${letter} cannot write ${number}; use a format such as %g`,
    );
  }
  if (isWhole) {
    const whole = typeof value === "bigint" ? value : BigInt(Math.trunc(number));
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
    spellSize(Math.abs(number), letter, precision ?? 6, flags.includes("#"))
  );
}

function converter(
  [whole, flags, least, digits, letter]: RegExpMatchArray,
  dtype: DType,
): (value: Scalar) => string {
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
        ? spellScalar(value, dtype).slice(0, precision)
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
): (values: readonly Scalar[]) => string {
  if (countConversions(template) !== count) {
    throw new ValueError(
      `the format ${describe(template)} has ${countConversions(template)} places for ${count} values`,
    );
  }
  const texts = [""];
  const converters: ((value: Scalar) => string)[] = [];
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
