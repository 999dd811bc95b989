/** Elementwise work on tensors, and the passage between tensors and plain values. */

import { Complex } from "../../base/complex.js";
import { bool, type DType, int64, isInteger } from "../../base/dtype.js";
import { cast, constant, type Node } from "../graph.js";
import { originOfElements } from "../origin.js";
import type { Loop } from "./executor.js";
import { inMemory, LoopWriter, windowOf } from "./loops.js";
import { decline, type Planner } from "./planner.js";
import type { Code } from "./source.js";
import { type Plain, plain, type Tensor } from "./values.js";
import { broadcast } from "./views.js";

/** The parts of a plain value as `convertScalar` gives them. The plan gives up where that would throw. */
export function partsAs(planner: Planner, value: Plain, dtype: DType): readonly Code[] {
  const [first] = value.parts;
  if (value.type === "complex") {
    return dtype.kind === "c" ? value.parts : decline();
  }
  const number = value.type === "boolean" ? planner.name(`(${first} ? 1 : 0)`) : first;
  if (dtype === bool) {
    return [value.type === "boolean" ? number : planner.name(`(${number} !== 0 ? 1 : 0)`)];
  }
  if (!isInteger(dtype)) {
    return dtype.kind === "c" ? [number, "0"] : [number];
  }
  if (value.isWhole && dtype === int64) {
    return [number];
  }
  const whole = value.isWhole
    ? number
    : planner.name(`(${number} | 0) === ${number} ? ${number} | 0 : Math.trunc(${number}) + 0`);
  const limit = Math.min(2 ** (8 * dtype.itemsize - (dtype.kind === "i" ? 1 : 0)), 2 ** 53);
  planner.require(`${whole} >= ${dtype.kind === "i" ? -limit : 0} && ${whole} < ${limit}`);
  return [whole];
}

/** A plain value as a tensor of no axes. */
export function filledWith(planner: Planner, value: Plain, dtype: DType): Tensor {
  const { known } = value;
  const parts = known === undefined ? partsAs(planner, value, dtype) : [];
  const node: Tensor["node"] = (leaves) =>
    known === undefined ? leaves.constant(parts, dtype) : constant(known, dtype);
  return { kind: "tensor", dtype, shape: [], cost: 0, isConstant: true, node };
}

/** An operation on broadcast tensors. `build` gets their nodes, and gives one of `dtype`. */
export function mapped(
  planner: Planner,
  operands: readonly Tensor[],
  dtype: DType,
  cost: number,
  build: (nodes: Node[]) => Node,
): Tensor {
  const [shape, tensors] = broadcast(planner, operands);
  return {
    kind: "tensor",
    dtype,
    shape,
    cost: tensors.reduce((total, tensor) => total + tensor.cost, cost),
    canFail: tensors.some(({ canFail }) => canFail),
    node: (leaves, reindex) => build(tensors.map((tensor) => tensor.node(leaves, reindex))),
  };
}

/** A new array with the same elements. */
export function copied(planner: Planner, tensor: Tensor, dtype = tensor.dtype): Tensor {
  const cost = dtype === tensor.dtype ? 0 : 1;
  return mapped(planner, [tensor], dtype, cost, ([node]) => cast(node, dtype));
}

export function converted(planner: Planner, tensor: Tensor, dtype: DType): Tensor {
  return dtype === tensor.dtype ? tensor : copied(planner, tensor, dtype);
}

export function noteElementAccess(planner: Planner, name: string, { itemsize }: DType): void {
  if (planner.isRecorded) {
    const work = `{ kind: "element", name: "${name}", bytes: ${itemsize} }`;
    planner.add(`${planner.recorded(() => work, "0")};`);
  }
}

function evaluated(planner: Planner, tensor: Tensor): Code[] | null {
  if (tensor.access !== undefined || tensor.fill !== undefined || planner.isRecorded) {
    return null;
  }
  const writer = new LoopWriter(planner, []);
  const nowhere = { block: null, offset: "0", strides: [] };
  const loop: Loop = writer.storing(writer.valueOf(tensor), nowhere);
  const value = planner.host.evaluate(planner, loop);
  return value === null ? null : [value];
}

/** The one element of a tensor with no axes. */
export function elementOf(planner: Planner, tensor: Tensor): Plain {
  const { dtype } = tensor;
  const { host } = planner;
  const parts =
    evaluated(planner, tensor) ??
    host.read(planner, windowOf(inMemory(planner, tensor).access), dtype) ??
    decline();
  if (tensor.access?.block?.array != null) {
    noteElementAccess(planner, "read one", dtype);
  }
  const origin = originOfElements(dtype.kind);
  if (dtype.kind === "c") {
    return { ...plain("complex", "", origin), parts };
  }
  return dtype === bool
    ? plain("boolean", planner.name(`${parts[0]} !== 0`), origin)
    : { ...plain("number", parts[0], origin), isWhole: isInteger(dtype) };
}

export function codeOfPlain(planner: Planner, { type, parts }: Plain): Code {
  if (type === "bigint") {
    decline();
  }
  return type === "complex" ? `new ${planner.capture(Complex)}(${parts})` : parts[0];
}
