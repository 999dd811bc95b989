/** Derivatives and integrals of sampled values. */

import { inexactOf } from "../../base/dtype.js";
import { IndexError, ValueError } from "../../base/errors.js";
import { isScalar, type Scalar } from "../../base/scalar.js";
import { formatShape, sameShape } from "../../base/shape.js";
import type { Axes, NumberLike, Rest } from "../../engine/arguments.js";
import {
  bind,
  isNone,
  splitOptions,
  toAxes,
  toAxis,
  toInteger,
  toNumber,
} from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, DTypeOf, Inexact, Item, Promote } from "../../engine/types.js";
import { allocateArray } from "../../engine/values.js";
import { isArrayLike, toArray } from "../creation/convert.js";
import type { Value } from "../elementwise/op.js";
import { isAll, op, weakly } from "../elementwise/op.js";
import { assignValue } from "../indexing/access.js";
import { laidAlong, planeOf, sliceOf, stretchOf } from "../indexing/along.js";
import { sum } from "../reduction/totals.js";
import { differenced } from "./differences.js";

/** The gap between samples: a single one, or a vector if they are uneven. Only an array's dtype counts. */
function gapsFor(spacing: unknown, length: number): number | NDArray {
  const places = toArray(spacing);
  if (places.ndim === 0) {
    return spacing instanceof NDArray || places.dtype.kind === "c" ? places : Number(places.item());
  }
  if (!sameShape(places.layout.shape, [length])) {
    throw new ValueError(
      `coordinates of shape ${formatShape(places.layout.shape)} do not fit an axis of ${length}`,
    );
  }
  const gaps = differenced(toArray(places, inexactOf(places.dtype)), 0);
  return isAll(op.equal(gaps, sliceOf(gaps, 0, 0, 1))) ? planeOf(gaps, 0, 0) : gaps;
}

function derivative(values: NDArray, axis: number, spacing: unknown, order: number): NDArray {
  const length = values.layout.shape[axis];
  if (length <= order) {
    throw new ValueError(
      `a gradient with edge_order ${order} needs ${order + 1} samples, not ${length}`,
    );
  }
  const gaps = gapsFor(spacing, length);
  const at = (start: number, count = 1): NDArray => stretchOf(values, axis, start, count);
  const isEven = typeof gaps === "number" || gaps.ndim === 0;
  const gap = (start: number, count = 1): Value =>
    isEven ? gaps : laidAlong(stretchOf(gaps, 0, start, count), axis, values.ndim);
  const slope = (start: number, count = 1): NDArray =>
    op.divide(op.subtract(at(start + 1, count), at(start, count)), gap(start, count));
  // How far the slope of the parabola through three samples moves over the gap that `lever` gives.
  const bend = (start: number, lever: Value, count = 1): NDArray =>
    op.multiply(
      op.subtract(slope(start + 1, count), slope(start, count)),
      weakly(op.divide, lever, weakly(op.add, gap(start, count), gap(start + 1, count))),
    );

  const result = allocateArray(values.layout.shape, values.dtype);
  const inner = length - 2;
  assignValue(
    stretchOf(result, axis, 1, inner),
    isEven
      ? op.divide(op.subtract(at(2, inner), at(0, inner)), weakly(op.multiply, gaps, 2))
      : op.add(slope(0, inner), bend(0, gap(0, inner), inner)),
  );
  assignValue(
    sliceOf(result, axis, 0, 1),
    order === 1 ? slope(0) : op.subtract(slope(0), bend(0, gap(0))),
  );
  assignValue(
    sliceOf(result, axis, -1),
    order === 1 ? slope(inner) : op.add(slope(inner), bend(inner - 1, gap(inner))),
  );
  return result;
}

interface GradientOptions {
  axis?: Axes;
  /** The accuracy of the one-sided differences at the ends; 1 by default. */
  edge_order?: NumberLike;
}

/**
 * The derivative along each axis by central differences: an array for one axis, and a list for
 * several. A spacing is a gap or a vector of coordinates.
 * @example np.gradient([1, 4, 9, 16], 0.5)
 */
export function gradient<T extends ArrayLike>(
  f: T,
  ...spacings: ArrayLike[] | [...ArrayLike[], GradientOptions]
): NDArray<Inexact<DTypeOf<T>>> & NDArray<Inexact<DTypeOf<T>>>[];
export function gradient(f: unknown, ...rest: unknown[]): NDArray | NDArray[] {
  const [spacings, options] = splitOptions(rest);
  const given = bind("gradient", options, [], ["axis", "edge_order"]);
  const array = toArray(f);
  const axes = toAxes(given.axis, array.ndim);
  const order = toInteger(given.edge_order ?? 1, "edge_order");
  if (order !== 1 && order !== 2) {
    throw new ValueError(`edge_order must be 1 or 2, not ${order}`);
  }
  const isShared =
    spacings.length === 0 || (spacings.length === 1 && toArray(spacings[0]).ndim === 0);
  if (!isShared && spacings.length !== axes.length) {
    throw new TypeError(`gradient() got ${spacings.length} spacings for ${axes.length} axes`);
  }
  const values = toArray(array, inexactOf(array.dtype));
  const results = axes.map((axis, at) =>
    derivative(values, axis, spacings[isShared ? 0 : at] ?? 1, order),
  );
  return results.length === 1 ? results[0] : results;
}

function toGaps(dx: unknown): NDArray | number {
  return isArrayLike(dx) && !isScalar(dx) ? toArray(dx) : toNumber(dx, "dx");
}

/**
 * The integral along an axis, the last by default, by the trapezoid rule. The samples lie at
 * `x`, or `dx` apart.
 * @example np.trapezoid([1, 2, 3], { dx: 0.5 })
 */
export function trapezoid<T extends ArrayLike>(
  y: T,
  ...rest: Rest<
    [x: ArrayLike | null, dx: ArrayLike, axis: NumberLike],
    { x?: ArrayLike | null; dx?: ArrayLike; axis?: NumberLike }
  >
): Item<Inexact<DTypeOf<T>> | Promote<DTypeOf<T>, "float64">>;
export function trapezoid(y: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("trapezoid", rest, ["x", "dx", "axis"]);
  const array = toArray(y);
  const values = toArray(array, inexactOf(array.dtype));
  const axis = toAxis(given.axis ?? -1, array.ndim, IndexError);
  const places = isNone(given.x) ? null : toArray(given.x);
  const gaps =
    places === null
      ? toGaps(given.dx ?? 1)
      : places.ndim === 1
        ? laidAlong(differenced(places, 0), axis, array.ndim)
        : differenced(places, toAxis(given.axis ?? -1, places.ndim));
  return sum(
    op.divide(op.multiply(gaps, op.add(sliceOf(values, axis, 1), sliceOf(values, axis, 0, -1))), 2),
    axis - array.ndim,
  );
}
