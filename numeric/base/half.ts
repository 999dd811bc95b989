/** The bits of the 16-bit floats. */

/** The bits of the nearest 16-bit float, with ties to even. */
export function narrowBits(value: number, fractionBits: number): number {
  const infinity = 0x7fff & ~(2 ** fractionBits - 1);
  const bias = infinity >> (fractionBits + 1);
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const size = Math.abs(value);
  if (!(size < 2 ** (bias + 1))) {
    return Number.isNaN(value) ? infinity | (2 ** (fractionBits - 1)) : sign | infinity;
  }
  const estimate = Math.floor(Math.log2(size));
  const exponent = Math.max(2 ** estimate > size ? estimate - 1 : estimate, 1 - bias);
  const scaled = size * 2 ** (fractionBits - exponent);
  const whole = scaled % 1 === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled);
  return sign | (((exponent + bias - 1) << fractionBits) + whole);
}

export function widenBits(bits: number, fractionBits: number): number {
  const unit = 2 ** fractionBits;
  const top = 0x7fff >> fractionBits;
  const [exponent, fraction] = [(bits & 0x7fff) >> fractionBits, bits % unit];
  const size =
    exponent === top
      ? fraction === 0
        ? Number.POSITIVE_INFINITY
        : Number.NaN
      : (exponent === 0 ? 2 * fraction : unit + fraction) *
        2 ** (exponent - (top >> 1) - fractionBits);
  return bits & 0x8000 ? -size : size;
}
