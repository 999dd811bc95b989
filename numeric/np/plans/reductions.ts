/** Plans NumPy's reductions over all axes, or over one that is written out. */

import { bool, type DType, inexactOf, int64 } from "../../base/dtype.js";
import type { Scalar } from "../../base/scalar.js";
import type { Combiner } from "../../engine/backend.js";
import { converted, copied } from "../../engine/plans/maps.js";
import { decline, type Planner } from "../../engine/plans/planner.js";
import { located, reduced, type Span, wholeOf } from "../../engine/plans/reductions.js";
import { operationSites } from "../../engine/plans/site.js";
import { plain, type Tensor, type Value } from "../../engine/plans/values.js";
import { accumulatorOf } from "../reduction/axes.js";
import { applied } from "./elementwise.js";
import { bound, knownAxis, resultOf, tensorOf, unwrapped } from "./operands.js";

type Reducer = (planner: Planner, tensor: Tensor, span: Span) => Tensor;

function combining(combiner: Combiner, dtypeFor: (own: DType) => DType): Reducer {
  return (planner, tensor, span) =>
    reduced(planner, tensor, combiner, dtypeFor(tensor.dtype), span);
}

const REDUCERS = {
  sum: combining("add", accumulatorOf),
  prod: combining("multiply", accumulatorOf),
  max: combining("maximum", (own) => own),
  min: combining("minimum", (own) => own),
  any: combining("maximum", () => bool),
  all: combining("minimum", () => bool),
  argmax: (planner, tensor, span) => located(planner, tensor, true, span),
  argmin: (planner, tensor, span) => located(planner, tensor, false, span),
  count_nonzero: (planner, tensor, span) =>
    reduced(planner, converted(planner, tensor, bool), "add", int64, span),
  mean(planner, tensor, span) {
    const total = reduced(planner, tensor, "add", inexactOf(tensor.dtype), span);
    const count = planner.product(...tensor.shape.slice(span.first, span.last));
    return applied(planner, "divide", [total, plain("number", count)]);
  },
  norm(planner, tensor, span) {
    const values = copied(planner, tensor, inexactOf(tensor.dtype));
    const sizes = values.dtype.kind === "c" ? applied(planner, "absolute", [values]) : values;
    const squares = applied(planner, "square", [sizes]);
    return applied(planner, "sqrt", [reduced(planner, squares, "add", squares.dtype, span)]);
  },
} satisfies Record<string, Reducer>;

export type ReducerName = keyof typeof REDUCERS;
export const REDUCER_NAMES = Object.keys(REDUCERS) as ReducerName[];

export function reduction(name: ReducerName) {
  return (planner: Planner, [array, ...rest]: readonly Value[]): Value => {
    const tensor = tensorOf(planner, array);
    // A norm's first optional argument is its order.
    const { axis, keepdims } =
      name === "norm" ? bound(rest, [], ["axis", "keepdims"]) : bound(rest, ["axis"], ["keepdims"]);
    if (
      tensor.shape.length === 0 ||
      (keepdims && (keepdims.kind !== "fixed" || typeof keepdims.value !== "boolean"))
    ) {
      decline();
    }
    const first = axis === undefined ? undefined : knownAxis(axis, tensor.shape.length);
    const span = {
      ...(first === undefined ? wholeOf(tensor) : { first, last: first + 1 }),
      keepsAxes: keepdims?.kind === "fixed" && keepdims.value === true,
    };
    return unwrapped(planner, REDUCERS[name](planner, tensor, span));
  };
}

const totals = operationSites<ReducerName>(
  (name) => (planner, inputs) => resultOf(planner, reduction(name)(planner, inputs)),
);

/** The result of a call with no options. */
export function plannedTotal(
  name: ReducerName,
  array: unknown,
  rest: readonly unknown[],
): Scalar | undefined {
  return rest.length === 0 ? (totals(name).run(0, array) as Scalar | undefined) : undefined;
}
