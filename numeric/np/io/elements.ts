import type { DType } from "../../base/dtype.js";
import { writeQuad } from "../../base/quad.js";
import { type Scalar, writeScalar } from "../../base/scalar.js";
import type { Shape } from "../../base/shape.js";
import type { NDArray } from "../../engine/ndarray.js";
import { arrayFromBytes } from "../../engine/transfer.js";

/** Collects an array's elements when their number is not known beforehand. */
export class Elements {
  count = 0;
  readonly #dtype: DType;
  #view = new DataView(new ArrayBuffer(4096));

  constructor(dtype: DType) {
    this.#dtype = dtype;
  }

  /** Takes a value that is ready for `writeScalar`, or the digits of a float128. */
  add(value: Scalar | string): void {
    const used = this.count++ * this.#dtype.itemsize;
    if (used === this.#view.byteLength) {
      const larger = new Uint8Array(2 * used);
      larger.set(new Uint8Array(this.#view.buffer));
      this.#view = new DataView(larger.buffer);
    }
    if (typeof value === "string") {
      writeQuad(this.#view, used, value);
    } else {
      writeScalar(this.#view, used, this.#dtype, value);
    }
  }

  toArray(shape: Shape): NDArray {
    return arrayFromBytes(
      new Uint8Array(this.#view.buffer, 0, this.count * this.#dtype.itemsize),
      shape,
      this.#dtype,
    );
  }
}
