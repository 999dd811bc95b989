/** Plans the making of small arrays. */

import { bool, type DType, float64, int64 } from "../../base/dtype.js";
import { cast, constant, Node } from "../../engine/graph.js";
import { FLOAT } from "../../engine/origin.js";
import { produced, windowOf } from "../../engine/plans/loops.js";
import { copied, filledWith, partsAs } from "../../engine/plans/maps.js";
import { decline, type Planner } from "../../engine/plans/planner.js";
import type { Code } from "../../engine/plans/source.js";
import {
  type List,
  type Plain,
  plain,
  type Tensor,
  type Value,
} from "../../engine/plans/values.js";
import { broadcastTo } from "../../engine/plans/views.js";
import { applied, where } from "./elementwise.js";
import { bound, integerOf, knownDType, tensorOf } from "./operands.js";
import { stack } from "./rearranging.js";

/** The shape of nested lists of numbers, and those numbers. */
function contentsOf(value: Value): [shape: number[], numbers: Plain[]] {
  if (value.kind !== "list") {
    return value.kind === "plain" && value.type === "number" ? [[], [value]] : decline();
  }
  const parts = value.items.map(contentsOf);
  if (parts.length === 0 || parts.some(([shape]) => `${shape}` !== `${parts[0][0]}`)) {
    decline();
  }
  return [[parts.length, ...parts[0][0]], parts.flatMap(([, numbers]) => numbers)];
}

export function fromList(planner: Planner, list: List, dtype: DType): Tensor {
  const { host } = planner;
  const [shape, numbers] = contentsOf(list);
  const elements = numbers.map((number) => partsAs(planner, number, dtype));
  return produced(planner, shape.map(String), dtype, (into) => {
    elements.forEach((parts, at) => {
      const element = windowOf({ ...into, offset: `${at * dtype.itemsize}` });
      planner.add(host.write(planner, element, dtype, parts) ?? decline());
    });
  });
}

function dtypeIn(rest: readonly Value[], fallback: DType): DType {
  const { dtype } = bound(rest, ["dtype"]);
  return dtype === undefined ? fallback : knownDType(dtype);
}

export function array(planner: Planner, [object, ...rest]: readonly Value[]): Tensor {
  if (object.kind === "list" && object.items[0]?.kind === "tensor" && rest.length === 0) {
    return stack(planner, [object]);
  }
  return object.kind === "list" ? fromList(planner, object, dtypeIn(rest, float64)) : decline();
}

export function astype(planner: Planner, [array, ...rest]: readonly Value[]): Tensor {
  const tensor = tensorOf(planner, array);
  const dtype = knownDType(bound(rest, ["dtype"]).dtype ?? decline());
  // Dropping imaginary parts draws a warning.
  return tensor.dtype.kind === "c" && dtype.kind !== "c"
    ? decline()
    : copied(planner, tensor, dtype);
}

/** An extent of at least 1. The graph knows what to refuse among shapes that have no elements. */
function extentOf(planner: Planner, value: Value): Code {
  const extent = integerOf(planner, value);
  planner.require(`${extent} > 0`);
  return extent;
}

function filled(planner: Planner, shape: readonly Code[], known: number, dtype: DType): Tensor {
  return broadcastTo(planner, filledWith(planner, { ...plain("number", ""), known }, dtype), shape);
}

export function filler(known: number) {
  return (planner: Planner, [shape, ...rest]: readonly Value[]): Tensor => {
    const extents = (shape.kind === "list" ? shape.items : [shape]).map((each) =>
      extentOf(planner, each),
    );
    return filled(planner, extents, known, dtypeIn(rest, float64));
  };
}

export function likeFiller(known: number) {
  return (planner: Planner, [model, ...rest]: readonly Value[]): Tensor => {
    const { shape, dtype, access } = tensorOf(planner, model);
    // What is like a distributed array is distributed too, and a model that is computed may hold an error.
    (access?.block ?? decline()).memory();
    return filled(planner, shape, known, dtypeIn(rest, dtype));
  };
}

/** The int64 values offset + Σ position × stride, passed through `finish`. */
function counting(
  shape: readonly Code[],
  strides: readonly Code[],
  dtype: DType,
  finish: (node: Node) => Node,
  offset: Code = "0",
): Tensor {
  const access = { block: null, offset, strides };
  const node: Tensor["node"] = (leaves, reindex) => finish(leaves.load(reindex(access), int64));
  return { kind: "tensor", dtype, shape, cost: 1, node };
}

export function identity(side: Code, dtype: DType): Tensor {
  return counting([side, side], ["(-1)", "1"], dtype, (diagonal) =>
    cast(new Node("equal", bool, [], [diagonal, constant(0, int64)]), dtype),
  );
}

export function eye(planner: Planner, given: readonly Value[]): Tensor {
  return given.length === 1 ? identity(extentOf(planner, given[0]), float64) : decline();
}

/** A bound that the code does not show to be a float. */
function wholeBoundOf(planner: Planner, value: Value): Code {
  if (value.kind !== "plain" || value.origin & FLOAT) {
    decline();
  }
  planner.require(value.floats === 0 ? "true" : `(floats & ${value.floats}) === 0`);
  return integerOf(planner, value);
}

export function arange(planner: Planner, given: readonly Value[]): Tensor {
  const [count] = given;
  if (given.length === 2 || given.length === 3) {
    const [start, stop, step = "1"] = given.map((each) => wholeBoundOf(planner, each));
    const length = planner.name(`Math.ceil((${stop} - ${start}) / ${step})`);
    planner.require(`${step} !== 0 && ${length} > 0 && ${length} < ${planner.loopLimit}`);
    return counting([planner.name(`${length} | 0`)], [step], int64, (node) => node, start);
  }
  if (given.length !== 1 || count.kind !== "plain" || count.spelling === "float") {
    decline();
  }
  return counting([extentOf(planner, count)], ["1"], int64, (node) => node);
}

/** With the roundings of creation/spacing.ts. */
export function linspace(planner: Planner, [start, stop, ...rest]: readonly Value[]): Tensor {
  const [from, to] = [start, stop].map((end) =>
    end?.kind === "plain" && end.type === "number" ? end.parts[0] : decline(),
  );
  const count = integerOf(planner, bound(rest, ["num"]).num);
  const last = planner.difference(count, "1");
  const step = planner.name(`(${to} - ${from}) / ${last}`);
  planner.require(`${last} > 0 && ${step} !== 0`);
  const turns = counting([count], ["1"], float64, (node) => cast(node, float64));
  const [stride, first, final, end] = [step, from, last, to].map((code) => plain("number", code));
  const samples = applied(planner, "add", [applied(planner, "multiply", [turns, stride]), first]);
  return where(planner, [applied(planner, "equal", [turns, final]), end, samples]);
}

export function complex(_: Planner, given: readonly Value[]): Plain {
  const parts = given.map((part) =>
    part.kind === "plain" && part.type === "number" ? part.parts[0] : decline(),
  );
  return parts.length === 2 ? { ...plain("complex", ""), parts } : decline();
}
