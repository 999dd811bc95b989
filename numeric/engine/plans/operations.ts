/** The engine's own operations, as plans of one primitive. Each gives undefined where the graph is needed. */

import type { DType } from "../../base/dtype.js";
import type { Scalar } from "../../base/scalar.js";
import { allAxes, type Shape } from "../../base/shape.js";
import { COMBINERS, type Combiner } from "../backend.js";
import type { NDArray } from "../ndarray.js";
import { DTYPES_BY_CODE } from "./forms.js";
import { codeOfPlain, converted, copied, elementOf, filledWith } from "./maps.js";
import { decline, MOST_AXES, type Planner, stored } from "./planner.js";
import { reduced } from "./reductions.js";
import { arrayResult, write, writeElement } from "./results.js";
import { operationSite, operationSites } from "./site.js";
import type { Tensor, Value } from "./values.js";
import { broadcastTo } from "./views.js";

export function asTensor(value: Value): Tensor {
  return value.kind === "tensor" ? value : decline();
}

/** An array or a plain value, converted as assigning it would. */
export function tensorAs(planner: Planner, value: Value, dtype: DType): Tensor {
  return value.kind === "plain"
    ? filledWith(planner, value, dtype)
    : converted(planner, asTensor(value), dtype);
}

const conversions = operationSites<DType>(
  (dtype) =>
    (planner, [array]) =>
      arrayResult(planner, copied(planner, asTensor(array), dtype)),
);

export function plannedCopy(array: NDArray, dtype: DType): NDArray | undefined {
  return conversions(dtype).run(0, array) as NDArray | undefined;
}

const fills = operationSites<DType>((dtype) => (planner, [value, ...extents]) => {
  const shape = extents.map((extent) => (extent.kind === "plain" ? extent.parts[0] : decline()));
  return arrayResult(planner, broadcastTo(planner, tensorAs(planner, value, dtype), shape));
});

export function plannedFill(shape: Shape, value: Scalar, dtype: DType): NDArray | undefined {
  // An empty array may have other extents that are too long for any array.
  return shape.includes(0)
    ? undefined
    : (fills(dtype).apply([value, ...shape]) as NDArray | undefined);
}

const assignment = operationSite((planner, [array, value]) => {
  const target = asTensor(array);
  write(planner, target, tensorAs(planner, value, target.dtype));
  return "true";
});

export function plannedAssignment(target: NDArray, value: NDArray | Scalar): true | undefined {
  return assignment.run(0, target, value) as true | undefined;
}

/** The element of `array` that is `offset` bytes into its memory. */
function elementAt(array: Value, offset: Value): Tensor {
  const { access, dtype } = asTensor(array);
  const [bytes] = offset.kind === "plain" ? offset.parts : decline();
  return stored({ block: access?.block ?? null, offset: bytes, strides: [] }, [], dtype);
}

const reading = operationSite((planner, [array, offset]) =>
  codeOfPlain(planner, elementOf(planner, elementAt(array, offset))),
);

export function plannedRead(array: NDArray, offset: number): Scalar | undefined {
  return reading.run(0, array, offset) as Scalar | undefined;
}

const writing = operationSite((planner, [array, offset, value]) => {
  writeElement(planner, elementAt(array, offset), value.kind === "plain" ? value : decline());
  return "true";
});

export function plannedWrite(array: NDArray, offset: number, value: Scalar): true | undefined {
  return writing.run(0, array, offset, value) as true | undefined;
}

/** The key has four bits for each of the dtype and the combiner, and then one for each axis. */
const reductions = operationSites<number>((key) => (planner, [array]) => {
  const tensor = asTensor(array);
  const axes = allAxes(tensor.shape.length).filter((axis) => (key >> (8 + axis)) & 1);
  const [combiner, dtype] = [COMBINERS[(key >> 4) & 15], DTYPES_BY_CODE[key & 15]];
  return arrayResult(planner, reduced(planner, tensor, combiner, dtype, { axes, keepsAxes: true }));
});

/** Reduces distinct `axes`, keeping them as length 1. */
export function plannedReduction(
  array: NDArray,
  combiner: Combiner,
  axes: readonly number[],
  dtype: DType,
): NDArray | undefined {
  if (axes.length === 0 || array.ndim > MOST_AXES) {
    return undefined;
  }
  const key = axes.reduce(
    (bits, axis) => bits | (256 << axis),
    dtype.code | (COMBINERS.indexOf(combiner) << 4),
  );
  return reductions(key).run(0, array) as NDArray | undefined;
}
