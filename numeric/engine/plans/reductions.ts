/** Reductions of tensors, and the other primitives that read a whole axis. */

import {
  type DType,
  float32,
  float64,
  float128,
  int64,
  isHalf,
  isInexact,
} from "../../base/dtype.js";
import { allAxes } from "../../base/shape.js";
import type { Combiner } from "../backend.js";
import { inScratch, LoopWriter, produced, windowOf } from "./loops.js";
import { converted } from "./maps.js";
import { decline, type Planner } from "./planner.js";
import type { Code } from "./source.js";
import type { Access, Tensor } from "./values.js";
import { arranged } from "./views.js";

/** The axes from `first` up to `last`. */
export interface Span {
  readonly first: number;
  readonly last: number;
  readonly keepsAxes: boolean;
}

export function wholeOf({ shape }: Tensor): Span {
  return { first: 0, last: shape.length, keepsAxes: false };
}

function shapeWithout({ shape }: Tensor, { first, last, keepsAxes }: Span): Code[] {
  return shape.flatMap((extent, axis) =>
    axis < first || axis >= last ? extent : keepsAxes ? "1" : [],
  );
}

/** A sum's order follows the memory; see reduce.ts. Plans take the arrays for which that is the order of the axes. */
function requireRowMajor(planner: Planner, { access, shape }: Tensor): void {
  for (let inner = 1; access?.block && inner < shape.length; inner++) {
    for (let outer = 0; outer < inner; outer++) {
      const [far, near] = [access.strides[outer], access.strides[inner]];
      planner.require(
        `${shape[outer]} === 1 || ${shape[inner]} === 1 ||
         (${near} !== 0 && Math.abs(${far}) >= Math.abs(${near}))`,
      );
    }
  }
}

/** Combines the elements in `dtype`. */
export function reduced(
  planner: Planner,
  tensor: Tensor,
  combiner: Combiner,
  dtype: DType,
  span: Span,
): Tensor {
  if (isHalf(dtype) || dtype === float128) {
    decline();
  }
  planner.require(`${planner.product(...tensor.shape)} > 0`);
  requireRowMajor(planner, tensor);
  const values = converted(planner, tensor, dtype);
  return produced(planner, shapeWithout(tensor, span), dtype, (into) => {
    const writer = new LoopWriter(planner, values.shape);
    writer.run(writer.reducing(writer.valueOf(values), combiner, span.first, span.last, into));
  });
}

/** The tensor's elements in row-major order with no gaps. */
export function packedAccess(planner: Planner, tensor: Tensor): Access {
  const { access, shape, dtype } = tensor;
  if (access?.block == null) {
    return inScratch(planner, tensor).access;
  }
  const gaps = shape.map((extent, axis) => {
    const stride = planner.product(...shape.slice(axis + 1), `${dtype.itemsize}`);
    return `(${extent} !== 1 && ${access.strides[axis]} !== ${stride})`;
  });
  return gaps.length > 0 && planner.holds(gaps.join(" || "))
    ? inScratch(planner, tensor).access
    : access;
}

/** Runs one of the host's primitives, as one event of a profile. */
export function runPrimitive(
  planner: Planner,
  name: string,
  size: Code,
  bytes: Code,
  work: Code,
): void {
  const describe = (): Code =>
    `{ kind: "kernel", name: "${name}", elements: ${size}, operations: ${size}, bytes: ${bytes} }`;
  planner.add(`${planner.recorded(describe, work)};`);
}

/** The position of the first extreme, or of the first NaN, along one axis or among all elements. */
export function located(planner: Planner, tensor: Tensor, isMaximum: boolean, span: Span): Tensor {
  const { dtype, shape } = tensor;
  if (isInexact(dtype) && dtype !== float32 && dtype !== float64) {
    decline();
  }
  const size = planner.product(...shape);
  planner.require(`${size} > 0`);
  const all = allAxes(shape.length);
  const searched = all.slice(span.first, span.last);
  const others = all.filter((axis) => !searched.includes(axis));
  const extentOf = (axes: number[]): Code => planner.product(...axes.map((axis) => shape[axis]));
  return produced(planner, shapeWithout(tensor, span), int64, (into) => {
    const rows =
      span.last === shape.length ? tensor : arranged(planner, tensor, [...others, ...searched]);
    const windows = [windowOf(packedAccess(planner, rows)), windowOf(into)] as const;
    const work = planner.host.locate(planner, dtype, isMaximum, windows, [
      extentOf(others),
      extentOf(searched),
    ]);
    runPrimitive(
      planner,
      isMaximum ? "argmax" : "argmin",
      size,
      `${size} * ${dtype.itemsize}`,
      work,
    );
  });
}
