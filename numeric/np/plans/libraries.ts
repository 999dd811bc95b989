/** Plans running totals, Fourier transforms and small linear systems. */

import { computedAs, float128, inexactOf, isHalf } from "../../base/dtype.js";
import { promote } from "../../base/promotion.js";
import type { Combiner } from "../../engine/backend.js";
import { scanned, solved, transformed } from "../../engine/plans/libraries.js";
import { converted } from "../../engine/plans/maps.js";
import { decline, type Planner } from "../../engine/plans/planner.js";
import type { Tensor, Value } from "../../engine/plans/values.js";
import { accumulatorOf } from "../reduction/axes.js";
import { identity } from "./creation.js";
import { bound, knownAxis, tensorOf } from "./operands.js";

export function cumulative(combiner: Combiner) {
  return (planner: Planner, [array, ...rest]: readonly Value[]): Tensor => {
    const tensor = tensorOf(planner, array);
    const { axis } = bound(rest, ["axis"]);
    const rank = tensor.shape.length;
    const along = axis === undefined ? (rank === 1 ? 0 : decline()) : knownAxis(axis, rank);
    const dtype = accumulatorOf(tensor.dtype);
    return computedAs(dtype) === dtype
      ? scanned(planner, tensor, combiner, along, dtype)
      : decline();
  };
}

export function fourier(forward: boolean) {
  return (planner: Planner, given: readonly Value[]): Tensor => {
    const tensor = given.length === 1 ? tensorOf(planner, given[0]) : decline();
    return tensor.shape.length > 0 ? transformed(planner, tensor, forward) : decline();
  };
}

function solvable(planner: Planner, value: Value, ranks: readonly number[]): Tensor {
  const tensor = tensorOf(planner, value);
  const { dtype, shape } = tensor;
  return isHalf(dtype) || dtype === float128 || !ranks.includes(shape.length)
    ? decline()
    : converted(planner, tensor, inexactOf(dtype));
}

export function solve(planner: Planner, given: readonly Value[]): Tensor {
  const both =
    given.length === 2
      ? [solvable(planner, given[0], [2]), solvable(planner, given[1], [1, 2])]
      : decline();
  const dtype = promote(both.map((tensor) => tensor.dtype));
  const [matrix, sides] = both.map((tensor) => converted(planner, tensor, dtype));
  return solved(planner, matrix, sides);
}

export function inv(planner: Planner, given: readonly Value[]): Tensor {
  const matrix = given.length === 1 ? solvable(planner, given[0], [2]) : decline();
  return solved(planner, matrix, identity(matrix.shape[0], matrix.dtype));
}
