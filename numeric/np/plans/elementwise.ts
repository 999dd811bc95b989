/** Plans elementwise operations, by the rules that the graph goes by. */

import { bool, type DType, isInexact, isInteger } from "../../base/dtype.js";
import { promote } from "../../base/promotion.js";
import { cast, constant, type Node } from "../../engine/graph.js";
import type { NDArray } from "../../engine/ndarray.js";
import {
  OPERATIONS,
  type OperationName,
  SHORT_POWERS,
  takesOnlyIntegers,
} from "../../engine/operations.js";
import { converted, mapped } from "../../engine/plans/maps.js";
import { asTensor, tensorAs } from "../../engine/plans/operations.js";
import { decline, type Planner } from "../../engine/plans/planner.js";
import { arrayResult, write } from "../../engine/plans/results.js";
import { operationSite, operationSites } from "../../engine/plans/site.js";
import type { Masked, Plain, Tensor, Value } from "../../engine/plans/values.js";
import { NodeBuilder } from "../elementwise/builder.js";
import { classify } from "../elementwise/operands.js";
import { isMixedComparison, needsIntegers, resolve } from "../elementwise/typing.js";
import { modelOf, modelsOf, tensorOf } from "./operands.js";

type Operand = Tensor | Plain;

/** Up to this many additions, it is quicker to work on all elements than to pick those under a mask. */
const MOST_MASKED_COST = 24;

function operandOf(planner: Planner, value: Value): Operand {
  return value.kind === "plain" ? value : tensorOf(planner, value);
}

function shortPowerOf(exponent: number): number {
  return SHORT_POWERS.indexOf(exponent) + 1;
}

/** The exponent, if `power` has a short cut for it. */
function exponentOf(planner: Planner, value: Operand, input: DType): number | undefined {
  if (value.kind === "tensor" || value.type === "complex" || value.type === "boolean") {
    // Integers refuse a negative exponent, which only a pass over all of them can find.
    return isInteger(input) || value.kind === "plain" ? decline() : undefined;
  }
  if (isInteger(input)) {
    planner.require(`${value.parts[0]} >= 0`);
  }
  const place =
    value.known === undefined
      ? planner.choose(planner.call(shortPowerOf, value.parts[0]))
      : shortPowerOf(value.known);
  return SHORT_POWERS[place - 1];
}

/** With `out`, the result is converted to that dtype, as for an operation in place. */
export function applied(
  planner: Planner,
  name: OperationName,
  values: readonly Value[],
  out: DType | null = null,
): Tensor {
  const operation = OPERATIONS[name];
  const operands = values.map((value) => operandOf(planner, value));
  const wantsIntegers = takesOnlyIntegers(operation) || (out !== null && !isInexact(out));
  const models = modelsOf(planner, operands, wantsIntegers);
  const settings = { out: out && modelOf(out) };
  if (needsIntegers(name, models, settings)) {
    decline();
  }
  const [types, input] = resolve(name, models, settings);
  if (isMixedComparison(name, types)) {
    decline();
  }
  const exponent = name === "power" ? exponentOf(planner, operands[1], input) : undefined;
  const tensors = operands
    .slice(0, exponent === undefined ? undefined : 1)
    .map((operand) => tensorAs(planner, operand, input));
  const dtype = out ?? operation.output(input);
  const cost =
    (exponent === undefined ? operation.cost : exponent === 2 ? 1 : 8) *
    (input.kind === "c" ? 2 : 1);
  return mapped(planner, tensors, dtype, cost, (nodes) => {
    const all = exponent === undefined ? nodes : [nodes[0], constant(exponent, input)];
    return cast(new NodeBuilder(input, []).build(name, all), dtype);
  });
}

/** The same, but `f(a[mask])` is taken as `f(a)[mask]` where that is cheap. */
export function appliedUnderMask(
  planner: Planner,
  name: OperationName,
  values: readonly Value[],
  out: DType | null = null,
): Tensor | Masked {
  const first = values.find((value) => value.kind === "masked");
  const mask = first?.mask;
  const isUnderMask = (value: Value): boolean =>
    value.kind === "plain" ||
    (value.kind === "masked" &&
      value.mask === mask &&
      value.values.shape.length === first?.values.shape.length);
  if (mask !== undefined && values.every(isUnderMask)) {
    const whole = values.map((value) => (value.kind === "masked" ? value.values : value));
    const result = applied(planner, name, whole, out);
    if (result.cost <= MOST_MASKED_COST) {
      return { kind: "masked", mask, values: result };
    }
  }
  return applied(planner, name, values, out);
}

/** `x` where the test holds, and `y` elsewhere. Those two have one dtype. */
export function chosen(planner: Planner, test: Tensor, x: Tensor, y: Tensor): Tensor {
  const build = (nodes: Node[]): Node => new NodeBuilder(x.dtype, []).apply("where", ...nodes);
  return mapped(planner, [converted(planner, test, bool), x, y], x.dtype, 1, build);
}

export function where(planner: Planner, values: readonly Value[]): Tensor {
  const [test, ...choices] = values.map((value) => operandOf(planner, value));
  if (choices.length !== 2) {
    decline();
  }
  const dtype = promote(classify(modelsOf(planner, choices, false), false).types);
  const [x, y] = choices.map((choice) => tensorAs(planner, choice, dtype));
  return chosen(planner, tensorAs(planner, test, bool), x, y);
}

/** Of a float array between two numbers, which keeps its dtype. */
export function clipped(planner: Planner, [array, ...limits]: readonly Value[]): Tensor {
  const tensor = tensorOf(planner, array);
  const areNumbers = limits.every((limit) => limit.kind === "plain" && limit.type === "number");
  if (
    tensor.dtype.kind !== "f" ||
    tensor.dtype.itemsize < 4 ||
    limits.length !== 2 ||
    !areNumbers
  ) {
    decline();
  }
  return applied(planner, "minimum", [applied(planner, "maximum", [tensor, limits[0]]), limits[1]]);
}

const ufuncs = operationSites<OperationName>(
  (name) => (planner, inputs) => arrayResult(planner, applied(planner, name, inputs)),
);

const ufuncsInPlace = operationSites<OperationName>((name) => (planner, [out, ...inputs]) => {
  const target = asTensor(out);
  write(planner, target, applied(planner, name, inputs, target.dtype));
  return "a0";
});

export function plannedUfunc(
  name: OperationName,
  given: readonly unknown[],
  out: NDArray | null,
): NDArray | undefined {
  const result =
    out === null ? ufuncs(name).apply(given) : ufuncsInPlace(name).apply([out, ...given]);
  return result as NDArray | undefined;
}

const choice = operationSite((planner, inputs) => arrayResult(planner, where(planner, inputs)));

export function plannedChoice(test: unknown, x: unknown, y: unknown): NDArray | undefined {
  return choice.run(0, test, x, y) as NDArray | undefined;
}
