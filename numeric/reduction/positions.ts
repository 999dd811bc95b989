/** Where the extremes are. */

import { bind, isNone, type Rest, toInteger } from "../core/arguments.js";
import { bool, int64, isInexact } from "../core/dtype.js";
import { index } from "../core/graph.js";
import { isPacked, packedLayout } from "../core/layout.js";
import type { NDArray } from "../core/ndarray.js";
import { reduceAxes } from "../core/reduce.js";
import type { Scalar } from "../core/scalar.js";
import type { ArrayLike, Item } from "../core/types.js";
import { arrayOf, nodesOf } from "../core/values.js";
import { filled } from "../creation/filled.js";
import { NodeBuilder } from "../elementwise/builder.js";
import { concatenate } from "../manipulation/join.js";
import { Reduction } from "./axes.js";
import type { ReduceOptions } from "./options.js";

export type PositionRest = Rest<
  [axis: number | null, out: NDArray | null],
  ReduceOptions<number | null>
>;

type Extreme = "minimum" | "maximum";

/** A long array is searched in blocks of this size. */
const BLOCK = 4096;

/**
 * Reads a long packed array once: the first block with the extreme holds its first position, unless
 * the elements after the last whole block beat it.
 */
function positionByBlocks(name: string, combiner: Extreme, array: NDArray): number {
  const { size, itemsize, layout } = array;
  const blocks = Math.floor(size / BLOCK);
  const part = (start: number, ...shape: number[]): NDArray =>
    array.viewAs(packedLayout(shape, itemsize, layout.offset + start * itemsize));
  const find = (values: NDArray): number => Number(position(name, combiner, values, []));
  const start = BLOCK * find(reduceAxes(part(0, blocks, BLOCK), combiner, [1], array.dtype));
  const rest = blocks * BLOCK;
  const found = find(concatenate([part(start, BLOCK), part(rest, size - rest)]));
  return found < BLOCK ? start + found : rest + found - BLOCK;
}

function suitsBlocks({ size, storage, layout, itemsize }: NDArray): boolean {
  return (
    size >= 64 * BLOCK &&
    storage.pending === null &&
    storage.cluster === null &&
    isPacked(layout, itemsize)
  );
}

/** Finds the extreme, then the lowest position that holds it. Both passes fuse. */
function position(name: string, combiner: Extreme, a: unknown, rest: unknown[]): NDArray | Scalar {
  const given = bind(name, rest, ["axis", "out"], ["keepdims"]);
  const axis = isNone(given.axis) ? null : toInteger(given.axis, "axis");
  const reduction = new Reduction(name, a, { ...given, axis });
  const { array, axes, count } = reduction;
  const { shape } = array.layout;
  if (axes.length === shape.length && suitsBlocks(array)) {
    const ones = shape.map(() => 1);
    return reduction.finish(filled(ones, positionByBlocks(name, combiner, array), int64));
  }
  const [value, extreme] = nodesOf([array, reduction.reduce(array, combiner, array.dtype)], shape);
  const build = new NodeBuilder(int64, shape);
  let isExtreme = build.test("equal", value, extreme);
  if (isInexact(array.dtype)) {
    isExtreme = new NodeBuilder(bool, shape).apply(
      "bitwise_or",
      isExtreme,
      build.test("isnan", value),
    );
  }
  const strides =
    axis === null ? packedLayout(shape, 1).strides : shape.map((_, at) => Number(at === axes[0]));
  const positions = build.apply(
    "where",
    isExtreme,
    index({ shape, strides, offset: 0 }),
    build.constant(count),
  );
  return reduction.finish(reduction.reduce(arrayOf(positions), "minimum", int64));
}

/**
 * The position of the first largest element, or of the first NaN. Without an axis, it is a
 * position in the flattened array.
 * @example np.argmax([2, 9, 4])
 */
export function argmax(a: ArrayLike, ...rest: PositionRest): Item<"int64">;
export function argmax(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return position("argmax", "maximum", a, rest);
}

/**
 * The position of the first smallest element, or of the first NaN. Without an axis, it is a
 * position in the flattened array.
 * @example np.argmin([[2, 9], [4, 1]], { axis: 1 })
 */
export function argmin(a: ArrayLike, ...rest: PositionRest): Item<"int64">;
export function argmin(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  return position("argmin", "minimum", a, rest);
}
