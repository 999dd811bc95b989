/** Slides weights over an array, by whichever way is fastest and keeps the values right. */

import type { DType } from "../core/dtype.js";
import { complex128, computedAs, float64, int64, isInexact } from "../core/dtype.js";
import type { NDArray } from "../core/ndarray.js";
import { promote } from "../core/promotion.js";
import type { Shape } from "../core/shape.js";
import { allAxes, sizeOf } from "../core/shape.js";
import { copyOf, readElements } from "../core/transfer.js";
import { toArray } from "../creation/convert.js";
import { op } from "../elementwise/op.js";
import { fftn, ifftn, irfftn, rfftn } from "../fft/index.js";
import { stretchOf } from "../indexing/along.js";
import { sumOfProducts } from "../linalg/products.js";
import { sliding_window_view } from "../manipulation/ranks.js";
import { flip } from "../manipulation/rearrange.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { sum } from "../reduction/totals.js";

/** Up to this many weights, the sum of shifted views fuses into a few passes. */
const FEW_WEIGHTS = 48;

/** Below this many products, the direct sum takes no longer than the transforms. */
const FEW_PRODUCTS = 2 ** 19;

function shifted(array: NDArray, weights: NDArray, shape: Shape, dtype: DType): NDArray {
  const offsets = weights.layout.shape.reduce(
    (starts, extent, axis) =>
      starts.flatMap((start) =>
        allAxes(extent).map((at) => start + at * array.layout.strides[axis]),
      ),
    [array.layout.offset],
  );
  const factors = readElements(weights);
  const terms = offsets.map(
    (offset, at) => () =>
      op.multiply(array.viewAs({ ...array.layout, shape, offset }), factors[at]),
  );
  return toArray(
    terms.slice(1).reduce((total, term) => op.add(total, term()), terms[0]()),
    dtype,
  );
}

function direct(array: NDArray, weights: NDArray, shape: Shape, dtype: DType): NDArray {
  const windows = sliding_window_view(array, weights.layout.shape);
  return reshapeTo(
    sumOfProducts(
      windows,
      weights,
      allAxes(weights.ndim).map((axis) => axis + array.ndim),
      dtype,
    ),
    shape,
  );
}

/** The least length from `least` up with no prime factor above 5. */
function smoothLength(least: number): number {
  let best = Number.POSITIVE_INFINITY;
  for (let fives = 1; fives < 2 * least; fives *= 5) {
    for (let odd = fives; odd < 2 * least; odd *= 3) {
      best = Math.min(best, odd * 2 ** Math.max(0, Math.ceil(Math.log2(least / odd))));
    }
  }
  return best;
}

/**
 * A circular convolution wraps only into the places where the weights overhang, which are cut
 * off.
 */
function transformed(array: NDArray, weights: NDArray, shape: Shape): NDArray {
  const isComplex = array.dtype.kind === "c";
  const [forward, inverse] = isComplex ? [fftn, ifftn] : [rfftn, irfftn];
  const lengths = array.layout.shape.map(smoothLength);
  const [first, second] = [array, flip(weights)].map((values) =>
    forward(toArray(values, isComplex ? complex128 : float64), lengths),
  );
  return shape.reduce<NDArray>(
    (view, extent, axis) => stretchOf(view, axis, weights.layout.shape[axis] - 1, extent),
    inverse(op.multiply(first, second), lengths),
  );
}

/**
 * One NaN or infinity would spread over a whole transform, and large integers would be rounded.
 */
function suitsTransform(array: NDArray, weights: NDArray): boolean {
  const [first, second] = [array, weights].map((values) =>
    Math.sqrt(
      Number(sum(op.square(op.absolute(toArray(values, promote([values.dtype, float64])))))),
    ),
  );
  return first * second < (isInexact(array.dtype) ? 1e290 : 2 ** 44);
}

/** The sum of weights times elements, wherever the weights fit wholly inside the array. */
export function slide(values: NDArray, kernel: NDArray): NDArray {
  const dtype = promote([values.dtype, kernel.dtype]);
  const working = computedAs(dtype);
  const [array, weights] = [toArray(values, working), toArray(kernel, working)];
  const shape = array.layout.shape.map((extent, axis) => extent - weights.layout.shape[axis] + 1);
  const outputs = sizeOf(shape);
  if (weights.size <= FEW_WEIGHTS && isInexact(dtype)) {
    return toArray(shifted(array, weights, shape, working), dtype);
  }
  const isLong =
    Math.min(outputs, weights.size) > FEW_WEIGHTS && outputs * weights.size > FEW_PRODUCTS;
  if (!isLong || !suitsTransform(array, weights)) {
    return toArray(direct(array, weights, shape, working), dtype);
  }
  const result = transformed(array, weights, shape);
  return copyOf(isInexact(dtype) ? result : toArray(op.rint(result), int64), dtype);
}
