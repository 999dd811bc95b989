/** Tapers for spectra and filters. */

import { float64 } from "../../base/dtype.js";
import { type NumberLike, toInteger, toNumber } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { filled } from "../creation/filled.js";
import { arange } from "../creation/ranges.js";
import { op } from "../elementwise/op.js";

/** A window as a function of a position from -1 to 1. */
type Profile = (position: NDArray) => NDArray;

function cosines(...weights: number[]): Profile {
  return (position) =>
    weights
      .map((weight, order) => op.cos(position.mul(order * Math.PI)).mul(weight))
      .reduce((sum, term) => sum.add(term));
}

/** Flat, with a cosine over the eighth at each end. */
const tukey: Profile = (position) =>
  cosines(0.5, 0.5)(op.maximum(op.absolute(position).sub(0.75), 0).mul(4));

export const WINDOWS = {
  boxcar: cosines(1),
  hann: cosines(0.5, 0.5),
  hamming: cosines(0.54, 0.46),
  blackman: cosines(0.42, 0.5, 0.08),
  blackmanharris: cosines(0.35875, 0.48829, 0.14128, 0.01168),
  flattop: cosines(0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368),
  bartlett: (position) => op.subtract(1, op.absolute(position)),
  tukey,
} satisfies Record<string, Profile>;

export type WindowName = keyof typeof WINDOWS;

export function windowOf(
  name: WindowName,
  length: number,
  isPeriodic: boolean,
): NDArray<"float64"> {
  return sampled(WINDOWS[name], length, isPeriodic);
}

/** A periodic window is the symmetric one that is a point longer, without its last. */
function sampled(profile: Profile, length: number, isPeriodic: boolean): NDArray<"float64"> {
  if (length <= 1) {
    return filled([Math.max(length, 0)], 1, float64) as NDArray<"float64">;
  }
  const span = isPeriodic ? length : length - 1;
  return profile(
    arange(length, { dtype: float64 }).mul(2).sub(span).div(span),
  ) as NDArray<"float64">;
}

/**
 * The Hann window of `M` points: a raised cosine that starts and ends at 0.
 * @example np.hanning(8)
 */
export function hanning(M: NumberLike): NDArray<"float64"> {
  return windowOf("hann", toInteger(M, "M"), false);
}

/**
 * The Hamming window of `M` points: a raised cosine that starts and ends at 0.08.
 * @example np.hamming(8)
 */
export function hamming(M: NumberLike): NDArray<"float64"> {
  return windowOf("hamming", toInteger(M, "M"), false);
}

/**
 * The Blackman window of `M` points, which leaks less than Hann's and has a wider peak.
 * @example np.blackman(8)
 */
export function blackman(M: NumberLike): NDArray<"float64"> {
  return windowOf("blackman", toInteger(M, "M"), false);
}

/**
 * The triangular window of `M` points.
 * @example np.bartlett(5)
 */
export function bartlett(M: NumberLike): NDArray<"float64"> {
  return windowOf("bartlett", toInteger(M, "M"), false);
}

/**
 * The Kaiser window of `M` points. A larger `beta` leaks less and has a wider peak.
 * @example np.kaiser(8, 14)
 */
export function kaiser(M: NumberLike, beta: NumberLike): NDArray<"float64"> {
  const shape = toNumber(beta, "beta");
  return sampled(
    (position) =>
      op.divide(
        op.i0(op.multiply(op.sqrt(op.subtract(1, op.square(position))), shape)),
        op.i0(shape),
      ),
    toInteger(M, "M"),
    false,
  );
}
