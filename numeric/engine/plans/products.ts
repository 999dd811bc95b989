/** Products of vectors and matrices. */

import { type DType, float128, isHalf } from "../../base/dtype.js";
import { Node } from "../graph.js";
import type { Window } from "./executor.js";
import { inScratch, produced, windowOf } from "./loops.js";
import { converted, mapped } from "./maps.js";
import { decline, type Planner } from "./planner.js";
import { everyAxisOf, reduced } from "./reductions.js";
import type { Code } from "./source.js";
import type { Tensor } from "./values.js";

/** A plan that gave up after a longer product would have wasted more than planning can save. */
const MOST_MULTIPLICATIONS = 2 ** 24;

/** A matrix that is packed along one axis, with the other stepping forward past it, as BLAS needs. A vector is one row or one column. */
function matrixOf(planner: Planner, tensor: Tensor, isRow: boolean): Window {
  const { itemsize } = tensor.dtype;
  const padded = (values: readonly Code[], filler: Code): readonly Code[] =>
    values.length === 2 ? values : isRow ? [filler, ...values] : [...values, filler];
  let { access } = tensor;
  if (access?.block) {
    const [rows, columns] = padded(tensor.shape, "1");
    const [down, across] = padded(access.strides, "0");
    const isPacked = (length: Code, step: Code, lines: Code, leading: Code): Code =>
      `((${length} === 1 || ${step} === ${itemsize}) &&
        (${lines} === 1 || (${leading} >= ${length} * ${itemsize} && ${leading} % ${itemsize} === 0)))`;
    const isUsable = `${isPacked(columns, across, rows, down)} || ${isPacked(rows, down, columns, across)}`;
    access = planner.holds(`!(${isUsable})`) ? undefined : access;
  }
  const window = windowOf(access?.block ? access : inScratch(planner, tensor).access);
  return { ...window, strides: padded(window.strides, "0") };
}

/** The product in `dtype` of two tensors that have one or two axes each. */
export function multiplied(planner: Planner, left: Tensor, right: Tensor, dtype: DType): Tensor {
  const ranks = [left.shape.length, right.shape.length];
  if (isHalf(dtype) || dtype === float128 || ranks.some((rank) => rank < 1 || rank > 2)) {
    decline();
  }
  const [a, b] = [left, right].map((tensor) => converted(planner, tensor, dtype));
  const depth = b.shape[0];
  planner.require(`${a.shape.at(-1)} === ${depth}`);
  if (ranks[0] === 1 && ranks[1] === 1) {
    const build = (nodes: Node[]): Node => new Node("multiply", dtype, [], nodes);
    const products = mapped(planner, [{ ...a, shape: [depth] }, b], dtype, 1, build);
    return reduced(planner, products, "add", dtype, everyAxisOf(products));
  }
  const shape = [...a.shape.slice(0, -1), ...b.shape.slice(1)];
  const sizes = [ranks[0] === 2 ? a.shape[0] : "1", depth, b.shape[1] ?? "1"] as const;
  const work = planner.product(...sizes);
  planner.require(`${work} > 0 && ${work} < ${MOST_MULTIPLICATIONS}`);
  const { host } = planner;
  return produced(planner, shape, dtype, (into) => {
    const [first, second] = [matrixOf(planner, a, true), matrixOf(planner, b, false)];
    const result = windowOf(into).memory as Code;
    const run = host.multiply(planner, { dtype, sizes, a: first, b: second, result });
    const [rows, , columns] = sizes;
    const extents = `batch: [], rows: ${rows}, depth: ${depth}, columns: ${columns}`;
    planner.perform(
      "matmul",
      [`{ dtype: ${planner.capture(dtype)}, ${extents}, a: {}, b: {} }`],
      run,
    );
  });
}
