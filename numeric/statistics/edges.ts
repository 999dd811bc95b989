/** Chooses the edges of bins, and finds the bin of each value. */

import { differenced } from "../calculus/differences.js";
import { isNone, toNumber } from "../core/arguments.js";
import type { DType } from "../core/dtype.js";
import { float64, int64 } from "../core/dtype.js";
import { describe, ValueError } from "../core/errors.js";
import { NDArray } from "../core/ndarray.js";
import { formatShape, sameShape } from "../core/shape.js";
import { copyOf, readElements } from "../core/transfer.js";
import { toArray } from "../creation/convert.js";
import { linspace } from "../creation/spacing.js";
import { boundsOf, isAll, op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { takeUnchecked } from "../indexing/access.js";
import { sliceOf } from "../indexing/along.js";
import { searched } from "../sorting/lines.js";
import { isRising } from "../sorting/sort.js";

export type Range = readonly [low: number, high: number];

export function rangeOf(values: NDArray, given: unknown): Range {
  const range =
    given instanceof NDArray && sameShape(given.layout.shape, [2]) ? readElements(given) : given;
  if (!isNone(range) && !(Array.isArray(range) && range.length === 2)) {
    const found =
      range instanceof NDArray ? `of shape ${formatShape(range.layout.shape)}` : describe(range);
    throw new TypeError(`range must be [low, high], not ${found}`);
  }
  const ends: unknown[] = range ?? (values.size === 0 ? [0, 1] : boundsOf(values));
  const [low, high] = ends.map((end) => toNumber(end, "each end of the range"));
  if (!(Number.isFinite(low) && Number.isFinite(high) && low <= high)) {
    throw new ValueError(`the range [${low}, ${high}] must be finite and must not go backwards`);
  }
  return low === high ? [low - 0.5, high + 0.5] : [low, high];
}

export interface Bins {
  readonly edges: NDArray;
  /** Set if the edges are evenly spaced over it. */
  readonly range?: Range;
}

/**
 * NumPy spaces the edges in the values' own precision when it has taken the range from them.
 */
export function evenBins(range: Range, count: number, dtype: DType, isMeasured: boolean): Bins {
  if (count < 1) {
    throw new ValueError(`the number of bins must be positive, not ${count}`);
  }
  const [low, high] = range;
  const edges = linspace(isMeasured ? toArray(low, dtype) : low, high, count + 1, { dtype });
  if (!isAll(op.less(sliceOf(edges, 0, 0, -1), sliceOf(edges, 0, 1)))) {
    throw new ValueError(
      `the range [${low}, ${high}] cannot be cut into ${count} bins of ${dtype}`,
    );
  }
  return { edges, range };
}

export function givenBins(bins: unknown): Bins {
  const edges = copyOf(toArray(bins));
  if (edges.ndim !== 1 || edges.size < 2 || !isRising(edges)) {
    throw new ValueError(
      "bins must be a count, or a list of two or more edges in increasing order",
    );
  }
  return { edges };
}

/**
 * An estimate by scaling, moved by one where rounding has put it on the wrong side of an edge.
 */
function evenPositions(values: NDArray, edges: NDArray, [low, high]: Range): NDArray {
  const last = edges.size - 2;
  const scaled = op.multiply(
    op.divide(op.subtract(toArray(values, float64), low), high - low),
    last + 1,
  );
  const estimate = toArray(op.fmin(op.fmax(scaled, 0), last), int64);
  const isAbove = op.bitwise_and(
    op.greater_equal(values, takeUnchecked(edges, op.add(estimate, 1))),
    op.less(estimate, last),
  );
  return op.subtract(op.add(estimate, isAbove), op.less(values, takeUnchecked(edges, estimate)));
}

/** The bin of each value, or -1. A bin holds its left edge, and the last holds both. */
export function binsOf(values: NDArray, { edges, range }: Bins): NDArray {
  const positions =
    range === undefined
      ? op.minimum(op.subtract(searched(edges, values, true), 1), edges.size - 2)
      : evenPositions(values, edges, range);
  const isInside = op.bitwise_and(
    op.greater_equal(values, sliceOf(edges, 0, 0, 1)),
    op.less_equal(values, sliceOf(edges, 0, -1)),
  );
  return either(isInside, positions, -1);
}

export function widthsOf({ edges }: Bins): NDArray {
  return toArray(differenced(edges, 0), float64);
}
