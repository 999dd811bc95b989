/** The digits of a float128, rounded once from its exact value. */

/** A finite float128 without its sign. */
export class QuadSize {
  readonly #digits: bigint;
  readonly #twos: number;

  constructor(quad: DataView) {
    const bits = quad.getBigUint64(0, true) | (quad.getBigUint64(8, true) << 64n);
    const field = Number(BigInt.asUintN(15, bits >> 112n));
    this.#digits = BigInt.asUintN(112, bits) | (field > 0 ? 1n << 112n : 0n);
    this.#twos = Math.max(field, 1) - 16383 - 112;
  }

  /** The size times a power of ten, rounded down and rounded to the nearest, with ties to even. */
  #scaled(tens: number): [floor: bigint, nearest: bigint] {
    const [up, down] = [1, -1].map(
      (way) => (10n ** BigInt(Math.max(way * tens, 0))) << BigInt(Math.max(way * this.#twos, 0)),
    );
    const top = this.#digits * up;
    const floor = top / down;
    return [floor, 2n * (top % down) + (floor % 2n) > down ? floor + 1n : floor];
  }

  whole(): bigint {
    return this.#scaled(0)[0];
  }

  fixed(places: number): string {
    const digits = String(this.#scaled(places)[1]).padStart(places + 1, "0");
    const point = digits.length - places;
    return `${digits.slice(0, point)}.${digits.slice(point)}`;
  }

  exponential(places: number): string {
    // This is never too high, so counting the digits above it gives the true power.
    const guess = Math.floor(Math.log10(Number(this.#digits)) + this.#twos * Math.log10(2)) - 1;
    const power = this.#digits === 0n ? 0 : guess + String(this.#scaled(-guess)[0]).length - 1;
    const digits = String(this.#scaled(places - power)[1]).padStart(places + 1, "0");
    const exponent = power + digits.length - (places + 1);
    const tail = `${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
    return `${digits[0]}.${digits.slice(1, places + 1)}e${tail}`;
  }
}
