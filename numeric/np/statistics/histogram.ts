/** Histograms of one variable or several. A bin holds its left edge, and the last holds both. */

import { type DType, float64, refuseQuad } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { sizeOf } from "../../base/shape.js";
import type { Flag, NumberList, Rest } from "../../engine/arguments.js";
import { bind, isNone, toFlag, toInteger, toSingle } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, TypedArray } from "../../engine/types.js";
import { checkFits } from "../../engine/values.js";
import { isTypedArray, toArray } from "../creation/convert.js";
import { op } from "../elementwise/op.js";
import { either } from "../elementwise/selection.js";
import { flattened, laidAlong, toVector } from "../indexing/along.js";
import type { Parts } from "../manipulation/join.js";
import { toParts } from "../manipulation/join.js";
import { withRank } from "../manipulation/ranks.js";
import { reshapeTo, reversedAxes } from "../manipulation/reshape.js";
import { sum } from "../reduction/totals.js";
import type { BinRule } from "./bin-widths.js";
import { estimatedCount } from "./bin-widths.js";
import { tally, toWeights } from "./counting.js";
import type { Bins } from "./edges.js";
import { binsOf, evenBins, givenBins, rangeOf, widthsOf } from "./edges.js";

interface Weighting {
  /** True scales the result to enclose an area of 1. */
  density?: Flag | null;
  /** What each value adds to its bin, instead of 1. */
  weights?: ArrayLike | null;
}

/** A count of even bins, their edges, or the name of a rule that chooses the count. */
type Binning = ArrayLike | BinRule;

export type HistogramRest = Rest<
  [bins: Binning, range: NumberList | null, density: Flag | null, weights: ArrayLike | null],
  Weighting & { bins?: Binning; range?: NumberList | null }
>;
type JointRest = Rest<
  [
    bins: ArrayLike,
    range: readonly (NumberList | null)[] | NDArray | null,
    density: Flag | null,
    weights: ArrayLike | null,
  ],
  Weighting & { bins?: ArrayLike; range?: readonly (NumberList | null)[] | NDArray | null }
>;

function toSamples(a: unknown): NDArray {
  const array = toArray(a);
  refuseQuad("a histogram", array.dtype);
  if (array.dtype.kind === "c") {
    throw new TypeError(`a histogram needs real values, not ${array.dtype}`);
  }
  return array;
}

function isList(value: unknown): value is unknown[] | NDArray | TypedArray {
  return (
    Array.isArray(value) || isTypedArray(value) || (value instanceof NDArray && value.ndim > 0)
  );
}

function binsFor(
  values: NDArray,
  { bins, range, weights }: { bins?: unknown; range?: unknown; weights?: unknown },
  dtype: DType | null = values.dtype,
): Bins {
  if (typeof toSingle(bins) === "object" && bins !== null) {
    return givenBins(bins);
  }
  if (typeof bins === "string" && !isNone(weights)) {
    throw new TypeError("a rule cannot choose the bins for weighted values");
  }
  const ends = rangeOf(values, range);
  const count =
    typeof bins === "string" ? estimatedCount(bins, values, ends) : toInteger(bins ?? 10, "bins");
  return evenBins(ends, count, dtype);
}

/**
 * Counts the values in each bin, 10 by default, and gives `[counts, edges]`. A bin holds its
 * left edge, and the last holds both.
 * @example const [counts, edges] = np.histogram([1, 2, 2, 3], { bins: 3 })
 */
export function histogram(a: ArrayLike, ...rest: HistogramRest): [counts: NDArray, edges: NDArray];
export function histogram(a: unknown, ...rest: unknown[]): [NDArray, NDArray] {
  const given = bind("histogram", rest, ["bins", "range", "density", "weights"]);
  const array = toSamples(a);
  const weights = toWeights(given.weights, array.layout.shape);
  const bins = binsFor(flattened(array), given);
  const counts = toArray(
    tally(binsOf(flattened(array), bins), bins.edges.size - 1, weights),
    weights?.dtype,
  );
  return [
    toFlag(given.density, "density", false)
      ? op.divide(op.divide(counts, widthsOf(bins)), sum(counts, { keepdims: true }))
      : counts,
    bins.edges,
  ];
}

/**
 * The edges that `histogram` would use.
 * @example np.histogram_bin_edges([1, 2, 2, 3, 8], "auto")
 */
export function histogram_bin_edges(
  a: ArrayLike,
  ...rest: Rest<
    [bins: Binning, range: NumberList | null, weights: ArrayLike | null],
    { bins?: Binning; range?: NumberList | null; weights?: ArrayLike | null }
  >
): NDArray;
export function histogram_bin_edges(a: unknown, ...rest: unknown[]): NDArray {
  return binsFor(
    flattened(toSamples(a)),
    bind("histogram_bin_edges", rest, ["bins", "range", "weights"]),
  ).edges;
}

/**
 * A histogram of points: an array with a row for each, or a list of arrays of coordinates. It
 * gives the counts and a list of each axis's edges.
 * @example const [counts, edges] = np.histogramdd(np.random.rand(100, 3), { bins: 2 })
 */
export function histogramdd(
  sample: Parts,
  ...rest: JointRest
): [counts: NDArray<"float64">, edges: NDArray[]];
export function histogramdd(sample: unknown, ...rest: unknown[]): [NDArray, NDArray[]] {
  const given = bind("histogramdd", rest, ["bins", "range", "density", "weights"]);
  const table = withRank(toSamples(sample), 2);
  if (table.ndim !== 2) {
    throw new ValueError(`histogramdd() takes a table of points, not ${table.ndim} dimensions`);
  }
  const columns = toParts(
    "histogramdd",
    sample instanceof NDArray && sample.ndim === 2 ? reversedAxes(table) : table,
  );
  const perAxis = (value: unknown, what: string): unknown[] => {
    const list = isList(value) ? [...value] : columns.map(() => value);
    if (list.length !== columns.length) {
      throw new ValueError(`${what} has ${list.length} entries for ${columns.length} coordinates`);
    }
    return list;
  };
  const ranges = perAxis(given.range, "range");
  const axes = perAxis(given.bins, "bins").map((bins, at) =>
    binsFor(columns[at], { bins, range: ranges[at] }, null),
  );
  const shape = axes.map(({ edges }) => edges.size - 1);
  checkFits(shape, float64);
  const cells = axes.reduce((flat, bins, at) => {
    const positions = binsOf(columns[at], bins);
    return either(
      op.less(op.minimum(flat, positions), 0),
      -1,
      op.add(op.multiply(flat, shape[at]), positions),
    );
  }, toArray(0n));
  let counts = reshapeTo(
    toArray(tally(cells, sizeOf(shape), toWeights(given.weights, cells.layout.shape)), float64),
    shape,
  );
  if (toFlag(given.density, "density", false)) {
    counts = op.divide(
      axes.reduce(
        (scaled, bins, at) => op.divide(scaled, laidAlong(widthsOf(bins), at, shape.length)),
        counts,
      ),
      sum(counts, { keepdims: true }),
    );
  }
  return [counts, axes.map(({ edges }) => edges)];
}

/**
 * A histogram of points in a plane, with `x` along the rows.
 * @example const [counts, xs, ys] = np.histogram2d([0, 1, 1], [0, 1, 2], { bins: 2 })
 */
export function histogram2d(
  x: ArrayLike,
  y: ArrayLike,
  ...rest: JointRest
): [counts: NDArray<"float64">, xedges: NDArray, yedges: NDArray];
export function histogram2d(x: unknown, y: unknown, ...rest: unknown[]): NDArray[] {
  const given = bind("histogram2d", rest, ["bins", "range", "density", "weights"]);
  const isShared = isList(given.bins) && given.bins.length > 2;
  const [counts, edges] = histogramdd([toVector(x, "x"), toVector(y, "y")], {
    ...given,
    bins: isShared ? [given.bins, given.bins] : given.bins,
  } as Weighting);
  return [counts, ...edges];
}
