/** `np.fft`: discrete Fourier transforms. Single precision stays single; all else is double. */

import type { Distributed } from "../../backends/ranks/distributions.js";
import type { DTypeName } from "../../base/dtype.js";
import type { NumberLike, NumberList, Rest } from "../../engine/arguments.js";
import type { Norm } from "../../engine/fourier.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, ComplexOf, DTypeOf, RealOf } from "../../engine/types.js";
import { alongAxis, hermitian, overAxes } from "./transform.js";

export { fftfreq, rfftfreq } from "./frequencies.js";
export { fftshift, ifftshift } from "./shift.js";

type List = NumberList | null;
type Lengths = List | readonly (NumberLike | null)[];
type Side = "complex" | "real";
type Result<S extends Side, D extends DTypeName> = NDArray<
  S extends "real" ? RealOf<ComplexOf<D>> : ComplexOf<D>
>;

interface Options {
  norm?: Norm | null;
  out?: NDArray | null;
}
interface AxisOptions extends Options {
  /** The length of the transform. The input is cut, or padded with zeros. */
  n?: NumberLike | null;
  /** The last by default. */
  axis?: NumberLike;
}
interface AxesOptions extends Options, Distributed {
  /** The length of the transform along each of the axes. */
  s?: Lengths;
  axes?: List;
}

type OneAxis<S extends Side> = <T extends ArrayLike>(
  a: T,
  ...rest: Rest<
    [n: NumberLike | null, axis: NumberLike, norm: Norm | null, out: NDArray | null],
    AxisOptions
  >
) => Result<S, DTypeOf<T>>;
type ManyAxes<S extends Side> = <T extends ArrayLike>(
  a: T,
  ...rest: Rest<[s: Lengths, axes: List, norm: Norm | null, out: NDArray | null], AxesOptions>
) => Result<S, DTypeOf<T>>;

/**
 * The transform along one axis.
 * @example np.fft.fft([1, 0, -1, 0])
 */
export const fft: OneAxis<"complex"> = alongAxis("fft", "complex", true);

/**
 * The inverse of `fft`.
 * @example np.fft.ifft([1, 0, -1, 0])
 */
export const ifft: OneAxis<"complex"> = alongAxis("ifft", "complex", false);

/**
 * The transform of real input: its `n / 2 + 1` bins of non-negative frequency.
 * @example np.fft.rfft([1, 0, -1, 0])
 */
export const rfft: OneAxis<"complex"> = alongAxis("rfft", "realToComplex", true);

/**
 * The inverse of `rfft`. Give `n` to get an odd length back.
 * @example np.fft.irfft([1, 0, -1, 0])
 */
export const irfft: OneAxis<"real"> = alongAxis("irfft", "complexToReal", false);

/**
 * The transform over the last two axes.
 * @example np.fft.fft2(np.eye(4))
 */
export const fft2: ManyAxes<"complex"> = overAxes("fft2", "complex", true, [-2, -1]);

/**
 * The inverse of `fft2`.
 * @example np.fft.ifft2(np.eye(4))
 */
export const ifft2: ManyAxes<"complex"> = overAxes("ifft2", "complex", false, [-2, -1]);

/**
 * The transform of real input over the last two axes, halving the last.
 * @example np.fft.rfft2(np.eye(4))
 */
export const rfft2: ManyAxes<"complex"> = overAxes("rfft2", "realToComplex", true, [-2, -1]);

/**
 * The inverse of `rfft2`.
 * @example np.fft.irfft2(np.eye(4))
 */
export const irfft2: ManyAxes<"real"> = overAxes("irfft2", "complexToReal", false, [-2, -1]);

/**
 * The transform over all axes, or those named.
 * @example np.fft.fftn(np.eye(4))
 */
export const fftn: ManyAxes<"complex"> = overAxes("fftn", "complex", true);

/**
 * The inverse of `fftn`.
 * @example np.fft.ifftn(np.eye(4))
 */
export const ifftn: ManyAxes<"complex"> = overAxes("ifftn", "complex", false);

/**
 * The transform of real input over several axes, halving the last of them.
 * @example np.fft.rfftn(np.eye(4))
 */
export const rfftn: ManyAxes<"complex"> = overAxes("rfftn", "realToComplex", true);

/**
 * The inverse of `rfftn`.
 * @example np.fft.irfftn(np.eye(4))
 */
export const irfftn: ManyAxes<"real"> = overAxes("irfftn", "complexToReal", false);

/**
 * The real spectrum of a signal that is Hermitian in time, from its first half.
 * @example np.fft.hfft([1, 2, 3])
 */
export const hfft: OneAxis<"real"> = hermitian("hfft", "complexToReal");

/**
 * The inverse of `hfft`.
 * @example np.fft.ihfft([8, -2, 0, -2])
 */
export const ihfft: OneAxis<"complex"> = hermitian("ihfft", "realToComplex");
