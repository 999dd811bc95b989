/** Everything under `np`. A name here is a promise, so each is listed. */
import "./methods/arithmetic.js";
import "./methods/elements.js";
import "./methods/protocols.js";
import "./methods/reductions.js";
import "./methods/views.js";

export { device } from "./core/device.js";
export {
  bool,
  complex64,
  complex128,
  float32,
  float64,
  int8,
  int16,
  int32,
  int64,
  uint8,
  uint16,
  uint32,
  uint64,
} from "./core/dtype.js";
export { memory, scope, sync, use } from "./core/lifetime.js";
export { NDArray as ndarray } from "./core/ndarray.js";
export { astype } from "./creation/astype.js";
export { array, asarray, ascontiguousarray, copy } from "./creation/convert.js";
export {
  empty,
  empty_like,
  eye,
  full,
  full_like,
  identity,
  ones,
  ones_like,
  zeros,
  zeros_like,
} from "./creation/filled.js";
export { meshgrid } from "./creation/meshgrid.js";
export { arange, linspace, logspace } from "./creation/ranges.js";
export * from "./elementwise/arithmetic.js";
export * from "./elementwise/logic.js";
export { angle, complex, imag, real } from "./elementwise/parts.js";
export { clip, where } from "./elementwise/selection.js";
export * from "./elementwise/transcendental.js";
export * as fft from "./fft/index.js";
export { flatnonzero, nonzero } from "./indexing/nonzero.js";
export { loadtxt } from "./io/loadtxt.js";
export { dot, matmul } from "./linalg/products.js";
export { concat, concatenate, hstack, stack, vstack } from "./manipulation/join.js";
export { broadcast_to, expand_dims, ravel, reshape, squeeze } from "./manipulation/reshape.js";
export {
  matrix_transpose,
  moveaxis,
  permute_dims,
  swapaxes,
  transpose,
} from "./manipulation/transpose.js";
export * as random from "./random/index.js";
export { cumsum } from "./reduction/cumulative.js";
export { nanmax, nanmean, nanmin, nansum } from "./reduction/missing.js";
export { argmax, argmin } from "./reduction/positions.js";
export { mean, std, var } from "./reduction/statistics.js";
export { all, amax, amin, any, max, min, prod, sum } from "./reduction/totals.js";
export { bartlett, blackman, hamming, hanning } from "./signal/windows.js";
export * as special from "./special/index.js";
export { histogram } from "./statistics/histogram.js";

/** The ratio of a circle's circumference to its diameter. */
export const pi: number = Math.PI;
/** The base of the natural logarithm. */
export const e: number = Math.E;
/** Positive infinity. */
export const inf: number = Number.POSITIVE_INFINITY;
/** Not a number. */
export const nan: number = Number.NaN;
/** In an index, adds an axis of length 1. */
export const newaxis = null;
