import { bind, isNone, type Rest, toFlag, toInteger, toNumber } from "../core/arguments.js";
import { currentBackend } from "../core/device.js";
import { type DType, float32, float64, int64 } from "../core/dtype.js";
import { describe, ValueError } from "../core/errors.js";
import type { NDArray } from "../core/ndarray.js";
import { traced } from "../core/trace.js";
import { packedAs } from "../core/transfer.js";
import type { ArrayLike } from "../core/types.js";
import { allocateArray, operandsOf } from "../core/values.js";
import { toArray } from "../creation/convert.js";
import { filled } from "../creation/filled.js";
import { arange, linspace } from "../creation/ranges.js";
import { select } from "../elementwise/selection.js";
import { applyUfunc } from "../elementwise/ufunc.js";
import { takeUnchecked } from "../indexing/access.js";

type Range = readonly [low: number, high: number];
export type HistogramRest = Rest<
  [bins: number | ArrayLike, range: Range | null, density: boolean],
  { bins?: number | ArrayLike; range?: Range | null; density?: boolean }
>;

/** How often each of 0 to `bins` - 1 occurs. Other values are passed over. */
function tally(values: NDArray, bins: number): NDArray {
  const counts = allocateArray([bins], int64);
  const [input, output] = operandsOf(packedAs(values, int64), counts);
  const describeWork = () => ({
    kind: "kernel" as const,
    name: "histogram",
    elements: values.size,
    bytes: 8 * (values.size + bins),
    operations: values.size,
  });
  traced(currentBackend(), describeWork, () =>
    currentBackend().tally(input.memory, values.size, output.memory, bins),
  );
  return counts;
}

function rangeOf(values: NDArray, range: unknown): Range {
  if (!isNone(range) && !(Array.isArray(range) && range.length === 2)) {
    throw new TypeError(`range must be [low, high], not ${describe(range)}`);
  }
  const ends: unknown[] = range ?? (values.size === 0 ? [0, 1] : [values.min(), values.max()]);
  const [low, high] = ends.map((end) => toNumber(end, "each end of the range"));
  if (!(Number.isFinite(low) && Number.isFinite(high) && low <= high)) {
    throw new ValueError(`the range [${low}, ${high}] must be finite and must not go backwards`);
  }
  return low === high ? [low - 0.5, high + 0.5] : [low, high];
}

/** NumPy spaces the edges in single precision when it has taken the range from float32 values. */
function evenEdges([low, high]: Range, bins: number, dtype: DType, isMeasured: boolean): NDArray {
  if (bins < 1) {
    throw new ValueError(`the number of bins must be positive, not ${bins}`);
  }
  const isSingle = isMeasured && dtype === float32;
  const edges: NDArray = isSingle
    ? arange(bins + 1, { dtype })
        .mul(Math.fround(high - low) / bins)
        .add(low)
    : linspace(low, high, bins + 1, { dtype });
  edges.set(-1, high);
  if (edges.get(":-1").lt(edges.get("1:")).all() !== true) {
    throw new ValueError(`the range [${low}, ${high}] cannot be cut into ${bins} bins of ${dtype}`);
  }
  return edges;
}

/** An estimate by scaling, moved by one where rounding has put it on the wrong side of an edge. */
function evenPositions(values: NDArray, edges: NDArray, [low, high]: Range): NDArray {
  const last = BigInt(edges.size - 2);
  const scaled = values
    .astype(float64)
    .sub(low)
    .div(high - low)
    .mul(edges.size - 1);
  const estimate = applyUfunc("fmin", [applyUfunc("fmax", [scaled, 0]), Number(last)]).astype(
    int64,
  );
  const isAbove = values.ge(takeUnchecked(edges, estimate.add(1n))).and(estimate.lt(last));
  return estimate.add(isAbove).sub(values.lt(takeUnchecked(edges, estimate)));
}

/** A binary search, one step at a time for all values. */
function searchedPositions(values: NDArray, edges: NDArray): NDArray {
  const last = edges.size - 2;
  let positions = filled(values.shape, 0, int64);
  for (let step = 2 ** (31 - Math.clz32(last)); step >= 1; step /= 2) {
    const candidates = applyUfunc("minimum", [positions.add(BigInt(step)), BigInt(last)]);
    positions = select(values.ge(takeUnchecked(edges, candidates)), candidates, positions);
  }
  return positions;
}

function givenEdges(bins: unknown): NDArray {
  const edges = toArray(bins).copy();
  if (edges.ndim !== 1 || edges.size < 2 || edges.get(":-1").le(edges.get("1:")).all() !== true) {
    throw new ValueError(
      "bins must be a count, or a list of two or more edges in increasing order",
    );
  }
  return edges;
}

/**
 * Counts the values in each bin, and gives `[counts, edges]`. A bin holds its left edge, and the
 * last holds both. With `density`, the counts are scaled to enclose an area of 1.
 * @example const [counts, edges] = np.histogram([1, 2, 2, 3], { bins: 3 })
 */
export function histogram(a: ArrayLike, ...rest: HistogramRest): [counts: NDArray, edges: NDArray];
export function histogram(a: unknown, ...rest: unknown[]): [NDArray, NDArray] {
  const given = bind("histogram", rest, ["bins", "range", "density"]);
  const array = toArray(a).ravel();
  if (array.dtype.kind === "c") {
    throw new TypeError(`histogram() needs real values, not ${array.dtype}`);
  }
  let values: NDArray = array;
  let edges: NDArray;
  let positions: NDArray;
  if (typeof given.bins === "object" && given.bins !== null) {
    edges = givenEdges(given.bins);
    positions = searchedPositions(values, edges);
  } else {
    values = toArray(array, array.dtype === float32 ? float32 : float64);
    const range = rangeOf(values, given.range);
    edges = evenEdges(
      range,
      toInteger(given.bins ?? 10, "bins"),
      values.dtype,
      isNone(given.range) && values.size > 0,
    );
    positions = evenPositions(values, edges, range);
  }
  const isInside = values.ge(edges.get(":1")).and(values.le(edges.get("-1:")));
  const counts = tally(select(isInside, positions, toArray(-1n)), edges.size - 1);
  if (!toFlag(given.density, "density", false)) {
    return [counts, edges];
  }
  const widths = edges.get("1:").sub(edges.get(":-1")).astype(float64);
  return [counts.div(widths).div(counts.sum({ keepdims: true })), edges];
}
