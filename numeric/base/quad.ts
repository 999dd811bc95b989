import { describe, ValueError } from "./errors.js";

/** The bits of float128, to and from exact decimal text. */

const FRACTION = 112n;
const BIAS = 16383;
const INFINITY = 0x7fffn << FRACTION;
const SIGN = 1n << 127n;
/** The power of 2 of the smallest subnormal number. */
const LOWEST = 1 - BIAS - Number(FRACTION);
/** A tie between two numbers has fewer digits than this. */
const MOST_DIGITS = 12_000;

function lengthOf(value: bigint): number {
  const text = value.toString(16);
  return 4 * (text.length - 1) + 32 - Math.clz32(Number.parseInt(text[0], 16));
}

/** The nearest whole number, with ties to even. */
function quotient(top: bigint, bottom: bigint): bigint {
  const [whole, twice] = [top / bottom, 2n * (top % bottom)];
  return twice > bottom || (twice === bottom && whole % 2n === 1n) ? whole + 1n : whole;
}

/** digits × 10^tens × 2^twos, as a fraction. */
function fraction(digits: bigint, tens: number, twos: number): [top: bigint, bottom: bigint] {
  const scale = (ten: number, two: number): bigint =>
    (10n ** BigInt(Math.max(ten, 0))) << BigInt(Math.max(two, 0));
  return [digits * scale(tens, twos), scale(-tens, -twos)];
}

function nearest(digits: bigint, tens: number, twos = 0): bigint {
  if (digits === 0n) {
    return 0n;
  }
  const [top, bottom] = fraction(digits, tens, twos);
  let power = lengthOf(top) - lengthOf(bottom);
  const [scaledTop, scaledBottom] = fraction(top, 0, -power);
  power -= scaledTop < scaledBottom * bottom ? 1 : 0;
  const unit = Math.max(power - Number(FRACTION), LOWEST);
  const [units, divisor] = fraction(top, 0, -unit);
  // The leading one adds 1 to the exponent's field, and a carry out of the fraction adds another.
  const bits = (BigInt(unit - LOWEST) << FRACTION) + quotient(units, divisor * bottom);
  return bits < INFINITY ? bits : INFINITY;
}

function parse(text: string): bigint {
  const found = /^([+-]?)(?:(inf(?:inity)?|nan)|(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?)$/i.exec(
    text.trim(),
  );
  if (found === null || text.length > MOST_DIGITS) {
    throw new ValueError(
      `could not convert ${describe(text)} to float128; write a decimal number of at most ${MOST_DIGITS} characters`,
    );
  }
  const [, sign, word, whole = "", places = "", exponent = "0"] = found;
  const tens = Math.min(Math.max(Number(exponent) - places.length, -2 * MOST_DIGITS), MOST_DIGITS);
  const size =
    word === undefined
      ? nearest(BigInt(whole + places), tens)
      : /^n/i.test(word)
        ? INFINITY | (1n << (FRACTION - 1n))
        : INFINITY;
  return sign === "-" ? SIGN | size : size;
}

const double = new DataView(new ArrayBuffer(8));

function widened(value: number): bigint {
  if (!Number.isFinite(value)) {
    return parse(String(value));
  }
  double.setFloat64(0, value);
  const bits = double.getBigUint64(0);
  const field = Number((bits >> 52n) & 0x7ffn);
  const digits = BigInt.asUintN(52, bits) | (field > 0 ? 1n << 52n : 0n);
  return ((bits >> 63n) << 127n) | nearest(digits, 0, Math.max(field, 1) - 1075);
}

/** Writes the nearest float128. */
export function writeQuad(view: DataView, offset: number, value: number | bigint | string): void {
  const bits = typeof value === "number" ? widened(value) : parse(String(value));
  view.setBigUint64(offset, bits, true);
  view.setBigUint64(offset + 8, bits >> 64n, true);
}

/** The fewest digits that read back as these bits, and the power of ten of the first. */
function shortest(bits: bigint): [digits: string, exponent: number] {
  const field = Number(bits >> FRACTION);
  const mantissa = BigInt.asUintN(Number(FRACTION), bits) | (field > 0 ? 1n << FRACTION : 0n);
  const twos = Math.max(field, 1) - 1 + LOWEST;
  const magnitude = Math.floor((lengthOf(mantissa) + twos) * Math.log10(2));
  const roundedAt = (tens: number): bigint => quotient(...fraction(mantissa, -tens, twos));
  let [fits, fails] = [magnitude - 38, magnitude + 2];
  while (fails - fits > 1) {
    const tens = Math.floor((fits + fails) / 2);
    [fits, fails] = nearest(roundedAt(tens), tens) === bits ? [tens, fails] : [fits, tens];
  }
  const digits = String(roundedAt(fits));
  return [digits.replace(/0+$/, ""), fits + digits.length - 1];
}

/** As Python spells a float, with every digit that identifies it. */
export function spellQuad(view: DataView, offset: number): string {
  const all = view.getBigUint64(offset, true) | (view.getBigUint64(offset + 8, true) << 64n);
  const [sign, bits] = [all >= SIGN ? "-" : "", all % SIGN];
  if (bits === 0n || bits >= INFINITY) {
    return bits > INFINITY ? "nan" : sign + (bits === 0n ? "0.0" : "inf");
  }
  const [digits, exponent] = shortest(bits);
  if (exponent < -4 || exponent >= 34) {
    return `${sign}${digits.replace(/^\d(?=\d)/, "$&.")}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
  }
  const padded = "0".repeat(Math.max(-exponent, 0)) + digits.padEnd(exponent + 2, "0");
  const point = Math.max(exponent, 0) + 1;
  return `${sign}${padded.slice(0, point)}.${padded.slice(point)}`;
}
