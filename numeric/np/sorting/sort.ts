/** Sorting, partitioning and searching. NaN sorts last. */

import type { ComplexName } from "../../base/dtype.js";
import { complex64, complex128, int64, isInteger } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { Scalar } from "../../base/scalar.js";
import { sameShape } from "../../base/shape.js";
import type { Flag, NumberLike, Rest, ShapeLike } from "../../engine/arguments.js";
import { bind, isNone, toAxis, toChoice, toFlag, toIntegers } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type { ArrayLike, Elementwise, Positions, Same } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { isAll, op } from "../elementwise/op.js";
import {
  alongOrFlat,
  flipped,
  sliceOf,
  takenAlong,
  takenByLine,
  toPositions,
  toVector,
} from "../indexing/along.js";
import type { Parts } from "../manipulation/join.js";
import { toParts } from "../manipulation/join.js";
import { orderByKeys, searched, sortedPositions, sortedValues } from "./lines.js";

const KINDS = ["quicksort", "mergesort", "heapsort", "stable"] as const;
type Initial = "q" | "m" | "h" | "s";
/** As in NumPy, only the first letter counts. */
type SortKind = (typeof KINDS)[number] | `${Initial | Uppercase<Initial>}${string & {}}`;

export type SortRest = Rest<
  [axis: NumberLike | null, kind: SortKind | null],
  {
    /** The last by default. Null flattens the array. */
    axis?: NumberLike | null;
    kind?: SortKind | null;
    stable?: Flag | null;
  }
>;
export type PartitionRest = [
  kth: ShapeLike,
  ...Rest<
    [axis: NumberLike | null, kind: "introselect"],
    { axis?: NumberLike | null; kind?: "introselect" }
  >,
];

function sortArguments(name: string, a: unknown, rest: unknown[]): [NDArray, number, boolean] {
  const { axis = -1, kind, stable } = bind(name, rest, ["axis", "kind"], ["stable"]);
  if (!isNone(kind) && !isNone(stable)) {
    throw new ValueError(`${name}() takes kind or stable, not both`);
  }
  const initial = typeof kind === "string" ? kind[0]?.toLowerCase() : undefined;
  const method =
    KINDS.find((known) => known[0] === initial) ?? toChoice(kind, "kind", KINDS, "quicksort");
  if (name === "sort" && toArray(a).ndim === 0 && axis !== null) {
    toAxis(axis, 0);
  }
  return [
    ...alongOrFlat(a, axis),
    toFlag(stable, "stable", method === "stable" || method === "mergesort"),
  ];
}

/**
 * A copy sorted along an axis, the last by default.
 * @example np.sort([3, 1, 2])
 */
export function sort<T extends ArrayLike>(a: T, ...rest: SortRest): Same<T>;
export function sort(a: unknown, ...rest: unknown[]): NDArray {
  const [array, axis, isStable] = sortArguments("sort", a, rest);
  // Only 0 and -0 can show whether a sort of values was stable.
  return isStable && array.dtype.kind === "f"
    ? takenByLine(array, sortedPositions(array, axis), axis)
    : sortedValues(array, axis);
}

/**
 * The positions that would sort an axis, the last by default. Equal elements keep their order.
 * @example np.argsort([3, 1, 2])
 */
export function argsort(a: ArrayLike, ...rest: SortRest): Positions;
export function argsort(a: unknown, ...rest: unknown[]): NDArray {
  const [array, axis] = sortArguments("argsort", a, rest);
  return sortedPositions(array, axis);
}

function partitionArguments(
  name: string,
  a: unknown,
  rest: unknown[],
): [NDArray, number, number[]] {
  const { kth, axis: along = -1, kind } = bind(name, rest, ["kth", "axis", "kind"]);
  toChoice(kind, "kind", ["introselect"], "introselect");
  const [array, axis] = alongOrFlat(a, along);
  const length = array.layout.shape[axis];
  const places = toIntegers(kth, "kth");
  const stray = places.find((place) => place < -length || place >= length);
  if (stray !== undefined && array.size > 0) {
    throw new ValueError(`kth is ${stray}, which is out of bounds for a length of ${length}`);
  }
  return [array, axis, places.map((place) => (place < 0 ? place + length : place))];
}

/**
 * A copy whose `kth` element is where a sort would put it, with nothing larger before it and
 * nothing smaller after.
 * @example np.partition([7, 1, 5, 3], 1)
 */
export function partition<T extends ArrayLike>(a: T, ...rest: PartitionRest): Same<T>;
export function partition(a: unknown, ...rest: unknown[]): NDArray {
  return sortedValues(...partitionArguments("partition", a, rest));
}

/**
 * The positions that would partition an axis.
 * @example np.argpartition([7, 1, 5, 3], 1)
 */
export function argpartition(a: ArrayLike, ...rest: PartitionRest): Positions;
export function argpartition(a: unknown, ...rest: unknown[]): NDArray {
  return sortedPositions(...partitionArguments("argpartition", a, rest));
}

/**
 * The positions that sort by several keys. The last key decides first.
 * @example np.lexsort([[9, 4, 0], [1, 5, 1]])
 */
export function lexsort(keys: Parts, axis?: NumberLike | { axis?: NumberLike }): Positions;
export function lexsort(keys: unknown, ...rest: unknown[]): NDArray {
  const parts = toParts("lexsort", keys);
  if (parts.some(({ layout }) => !sameShape(layout.shape, parts[0].layout.shape))) {
    throw new ValueError("the keys of lexsort() must all have one shape");
  }
  return orderByKeys(parts, toAxis(bind("lexsort", rest, ["axis"]).axis ?? -1, parts[0].ndim));
}

/**
 * A complex copy, sorted by real part and then by imaginary part.
 * @example np.sort_complex([np.complex(1, 2), np.complex(1, -1)])
 */
export function sort_complex(a: ArrayLike): NDArray<ComplexName>;
export function sort_complex(a: unknown): NDArray {
  const sorted = sort(toArray(a));
  const { dtype } = sorted;
  return toArray(
    sorted,
    dtype.kind === "c" ? dtype : isInteger(dtype) && dtype.itemsize <= 2 ? complex64 : complex128,
  );
}

type Side = "left" | "right";
export type SearchRest = Rest<
  [side: Side, sorter: ArrayLike | null],
  { side?: Side; sorter?: ArrayLike | null }
>;

/**
 * Where values would go in a sorted vector: to the left of their equals, or to the right.
 * `sorter` gives the positions that sort an unsorted one.
 * @example np.searchsorted([1, 3, 5], [2, 5])
 */
export function searchsorted<V extends ArrayLike>(
  a: ArrayLike,
  v: V,
  ...rest: SearchRest
): Elementwise<"int64", V>;
export function searchsorted(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("searchsorted", rest, ["v", "side", "sorter"]);
  const vector = toVector(a, "the array that is searched");
  const order = isNone(given.sorter) ? null : toPositions(given.sorter, "sorter");
  if (order !== null && !sameShape(order.layout.shape, vector.layout.shape)) {
    throw new ValueError("sorter must have the array's shape");
  }
  const isRight = toChoice(given.side, "side", ["left", "right"], "left") === "right";
  const isWhole = Number.isSafeInteger(given.v) && vector.dtype.kind === "i";
  return unwrap(
    searched(
      order === null ? vector : takenAlong(vector, order, 0),
      toArray(given.v, isWhole ? int64 : null),
      isRight,
    ),
  );
}

/**
 * The number of the bin that holds each value, among rising or falling edges. A bin holds its
 * lower edge, or with `right` its upper.
 * @example np.digitize([0.2, 6.4, 3], [0, 1, 2.5, 4])
 */
export function digitize<T extends ArrayLike>(
  x: T,
  bins: ArrayLike,
  right?: Flag | { right?: Flag },
): Elementwise<"int64", T>;
export function digitize(x: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("digitize", rest, ["bins", "right"]);
  const [values, edges] = [toArray(x), toVector(given.bins, "bins")];
  if (values.dtype.kind === "c" || edges.dtype.kind === "c") {
    throw new TypeError("digitize() needs real values");
  }
  const isRight = !toFlag(given.right, "right", false);
  if (isRising(edges)) {
    return unwrap(searched(edges, values, isRight));
  }
  if (!isRising(flipped(edges, 0))) {
    throw new ValueError("bins must be in increasing or decreasing order");
  }
  return unwrap(op.subtract(edges.size, searched(flipped(edges, 0), values, isRight)));
}

export function isRising(vector: NDArray): boolean {
  return isAll(op.less_equal(sliceOf(vector, 0, 0, -1), sliceOf(vector, 0, 1)));
}
