/** Complex numbers and their parts. */

import { Complex } from "../../base/complex.js";
import { realOf } from "../../base/dtype.js";
import { isScalar, type Scalar } from "../../base/scalar.js";
import { bind, type Flag, toFlag, toNumber } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf, Elementwise, Floating, RealOf } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { filled } from "../creation/filled.js";
import { applyUfunc } from "./ufunc.js";

/**
 * The complex number `re + im·i`.
 * @example np.complex(0, 1)
 */
export function complex(re: number, im = 0): Complex {
  return new Complex(toNumber(re, "re"), toNumber(im, "im"));
}

export function realPart(array: NDArray): NDArray {
  return array.dtype.kind === "c" ? array.viewAs(array.layout, realOf(array.dtype)) : array;
}

export function imaginaryPart(array: NDArray): NDArray {
  const { layout, dtype } = array;
  if (dtype.kind === "c") {
    return array.viewAs({ ...layout, offset: layout.offset + dtype.itemsize / 2 }, realOf(dtype));
  }
  const zeros = filled(layout.shape, 0, dtype);
  return zeros.viewAs(zeros.layout, dtype, false);
}

/**
 * The real parts, as a view.
 * @example np.real([np.complex(1, 2)])
 */
export function real<T extends ArrayLike>(val: T): Elementwise<RealOf<DTypeOf<T>>, T>;
export function real(val: unknown): NDArray | Scalar {
  const part = realPart(toArray(val));
  return isScalar(val) ? unwrap(part) : part;
}

/**
 * The imaginary parts, as a view.
 * @example np.imag([np.complex(1, 2)])
 */
export function imag<T extends ArrayLike>(val: T): Elementwise<RealOf<DTypeOf<T>>, T>;
export function imag(val: unknown): NDArray | Scalar {
  const part = imaginaryPart(toArray(val));
  return isScalar(val) ? unwrap(part) : part;
}

/**
 * The phase of complex numbers, in radians or, with `deg`, in degrees.
 * @example np.angle(np.complex(0, 1), { deg: true })
 */
export function angle<T extends ArrayLike>(
  z: T,
  deg?: Flag | { deg?: Flag },
): Elementwise<Floating<RealOf<DTypeOf<T>>>, T>;
export function angle(z: unknown, ...rest: unknown[]): NDArray | Scalar {
  const inDegrees = toFlag(bind("angle", rest, ["deg"]).deg, "deg", false);
  const values = toArray(z);
  const imaginary = values.dtype.kind === "c" ? imaginaryPart(values) : 0n;
  const radians = applyUfunc("arctan2", [imaginary, realPart(values)]);
  return unwrap(inDegrees ? applyUfunc("rad2deg", [radians]) : radians);
}
