/** A complex number, made by `np.complex(re, im)`. In a cell, the operators work on it. */
export class Complex {
  readonly re: number;
  readonly im: number;

  /** @internal */
  constructor(re: number, im: number) {
    this.re = re;
    this.im = im;
  }

  /** @internal The usual test is slow on an array, whose prototypes end in a proxy. */
  static [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value?.constructor === Complex;
  }

  /** The real part, as NumPy names it. */
  get real(): number {
    return this.re;
  }

  /** The imaginary part, as NumPy names it. */
  get imag(): number {
    return this.im;
  }

  /** The complex conjugate. */
  conj(): Complex {
    return new Complex(this.re, -this.im);
  }

  /** The complex conjugate. */
  conjugate(): Complex {
    return this.conj();
  }

  /** Python's spelling, such as `(1+2j)`. */
  toString(): string {
    const spell = (part: number): string =>
      Object.is(part, -0) ? "-0" : String(part).replace("Infinity", "inf").replace("NaN", "nan");
    const imaginary = `${spell(this.im)}j`;
    if (Object.is(this.re, 0)) {
      return imaginary;
    }
    return `(${spell(this.re)}${imaginary.startsWith("-") ? "" : "+"}${imaginary})`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "string") {
      return this.toString();
    }
    throw new TypeError(
      `the complex number ${this.toString()} was used as a real one; take .real, .imag or ` +
        "np.abs(z), or use functions such as np.add(z, w)",
    );
  }
}
