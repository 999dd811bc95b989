/** Plans the functions whose results have a length that depends on the elements. */

import { bool, float64, int64, isInteger, uint64 } from "../../base/dtype.js";
import type { NDArray } from "../../engine/ndarray.js";
import { tallied } from "../../engine/plans/libraries.js";
import { converted, elementOf } from "../../engine/plans/maps.js";
import { decline, type Planner } from "../../engine/plans/planner.js";
import { everyAxisOf, reduced } from "../../engine/plans/reductions.js";
import { positionsOf } from "../../engine/plans/selections.js";
import { operationSite } from "../../engine/plans/site.js";
import type { List, Tensor, Value } from "../../engine/plans/values.js";
import { bound, integerOf, resultOf, tensorOf } from "./operands.js";

export function flatnonzero(planner: Planner, given: readonly Value[]): Tensor {
  const tensor = given.length === 1 ? tensorOf(planner, given[0]) : decline();
  return positionsOf(planner, converted(planner, tensor, bool));
}

export function nonzero(planner: Planner, given: readonly Value[]): List {
  const isVector = tensorOf(planner, given[0]).shape.length === 1;
  return isVector ? { kind: "list", items: [flatnonzero(planner, given)] } : decline();
}

export function bincount(planner: Planner, [array, ...rest]: readonly Value[]): Tensor {
  const tensor = tensorOf(planner, array);
  const { weights, minlength } = bound(rest, ["weights", "minlength"]);
  const amounts = weights && tensorOf(planner, weights);
  if (tensor.shape.length !== 1 || !isInteger(tensor.dtype) || tensor.dtype === uint64) {
    decline();
  }
  if (amounts !== undefined) {
    const isFit = amounts.dtype === float64 && amounts.shape.length === 1;
    planner.require(isFit ? `${amounts.shape[0]} === ${tensor.shape[0]}` : decline());
  }
  const positions = converted(planner, tensor, int64);
  // As a uint64, a negative number is larger than any that a plan takes.
  const largest = reduced(planner, positions, "maximum", uint64, everyAxisOf(positions));
  const [highest] = elementOf(planner, converted(planner, largest, float64)).parts;
  const least = minlength === undefined ? "0" : integerOf(planner, minlength);
  planner.require(`${least} >= 0 && ${highest} < ${planner.loopLimit}`);
  return tallied(
    planner,
    positions,
    planner.name(`Math.max(${highest} + 1, ${least}) | 0`),
    amounts,
  );
}

const finding = operationSite((planner, inputs) => resultOf(planner, flatnonzero(planner, inputs)));

export function plannedPositions(array: unknown): NDArray | undefined {
  return finding.run(0, array) as NDArray | undefined;
}
