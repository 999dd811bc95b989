/** Chooses the edges of bins, and finds the bin of each value. */

import type { DType } from "../../base/dtype.js";
import { float64, inexactOf, int64 } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import { formatShape, sameShape } from "../../base/shape.js";
import { isNone, toNumber } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import { differenced } from "../calculus/differences.js";
import { isTypedArray, toArray } from "../creation/convert.js";
import { linspace } from "../creation/spacing.js";
import { boundsOf, isAll, op, toSingleValue, type Value, weakly } from "../elementwise/op.js";
import { classify } from "../elementwise/operands.js";
import { either } from "../elementwise/selection.js";
import { takeUnchecked } from "../indexing/access.js";
import { planeOf, sliceOf } from "../indexing/along.js";
import { searched } from "../sorting/lines.js";
import { isRising } from "../sorting/sort.js";

/** Each end is a number, or a 0-d array whose dtype takes part in choosing that of the edges. */
export type Range = readonly [low: Value, high: Value];

function endsOf(values: NDArray, given: unknown): Value[] {
  if (isNone(given)) {
    const own = values.dtype.kind === "f" ? values.dtype : float64;
    return values.size === 0 ? [0, 1] : boundsOf(values).map((end) => toArray(end, own));
  }
  if (Array.isArray(given) && given.length === 2) {
    return given.map((end) => toSingleValue(end, "each end of the range"));
  }
  const array = given instanceof NDArray || isTypedArray(given) ? toArray(given) : null;
  if (array === null || !sameShape(array.layout.shape, [2])) {
    const found = array === null ? describe(given) : `of shape ${formatShape(array.layout.shape)}`;
    throw new TypeError(`range must be [low, high], not ${found}`);
  }
  return [0, 1].map((at) => planeOf(array, 0, at));
}

export function numbersIn(range: readonly Value[]): number[] {
  return range.map((end) => toNumber(end, "each end of the range"));
}

export function rangeOf(values: NDArray, given: unknown): Range {
  const ends = endsOf(values, given);
  const [low, high] = numbersIn(ends);
  if (!(Number.isFinite(low) && Number.isFinite(high) && low <= high)) {
    throw new ValueError(`the range [${low}, ${high}] must be finite and must not go backwards`);
  }
  return low === high
    ? [weakly(op.subtract, ends[0], 0.5), weakly(op.add, ends[1], 0.5)]
    : [ends[0], ends[1]];
}

export interface Bins {
  readonly edges: NDArray;
  /** Set if the edges are evenly spaced over it. */
  readonly range?: Range;
}

/**
 * The edges get the dtype that holds the ends and the values. With no dtype for the values, as in
 * `histogramdd`, those have no say, and the edges themselves bound the range.
 */
export function evenBins(range: Range, count: number, values: DType | null): Bins {
  if (count < 1) {
    throw new ValueError(`the number of bins must be positive, not ${count}`);
  }
  const { types } = classify(range, false);
  const dtype = inexactOf(promote(values === null ? types : [values, ...types]));
  const edges = linspace(...range, count + 1, { dtype });
  if (!isAll(op.less(sliceOf(edges, 0, 0, -1), sliceOf(edges, 0, 1)))) {
    throw new ValueError(
      `the range [${numbersIn(range).join(", ")}] cannot be cut into ${count} bins of ${dtype}`,
    );
  }
  return {
    edges,
    range: values === null ? [planeOf(edges, 0, 0), planeOf(edges, 0, count)] : range,
  };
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
function evenPositions(values: NDArray, edges: NDArray, [low, high]: readonly number[]): NDArray {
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
      : evenPositions(values, edges, numbersIn(range));
  const [low, high] = range ?? [sliceOf(edges, 0, 0, 1), sliceOf(edges, 0, -1)];
  const isInside = op.bitwise_and(op.greater_equal(values, low), op.less_equal(values, high));
  return either(isInside, positions, -1);
}

export function widthsOf({ edges }: Bins): NDArray {
  return toArray(differenced(edges, 0), float64);
}
