/** The parameters of a generated kernel, which are all 64-bit words. */
import type { DType } from "../../../base/dtype.js";
import { type Scalar, writeScalar } from "../../../base/scalar.js";

export class Words {
  #view = new DataView(new ArrayBuffer(256));
  count = 0;

  /** Sets the word at a position. */
  set(position: number, value: number): void {
    const high = Math.floor(value / 2 ** 32);
    this.#view.setUint32(8 * position, value - high * 2 ** 32, true);
    this.#view.setInt32(8 * position + 4, high, true);
  }

  push(...values: number[]): this {
    this.#reserve(values.length);
    for (const value of values) {
      this.set(this.count++, value);
    }
    return this;
  }

  /** Takes two words, whatever the dtype. */
  constant(dtype: DType, value: Scalar): void {
    this.#reserve(2);
    writeScalar(this.#view, 8 * this.count, dtype, value);
    this.count += 2;
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.#view.buffer, 0, 8 * this.count);
  }

  #reserve(more: number): void {
    if (8 * (this.count + more) > this.#view.byteLength) {
      const grown = new Uint8Array(16 * (this.count + more));
      grown.set(this.bytes);
      this.#view = new DataView(grown.buffer);
    }
  }
}
