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
import { loopOrder } from "../loop-order.js";
import { inScratch, LoopWriter, packed, produced, windowOf } from "./loops.js";
import { converted, filledWith } from "./maps.js";
import { decline, type Planner } from "./planner.js";
import { type Code, list } from "./source.js";
import { type Access, plain, type Tensor } from "./values.js";
import { arranged, broadcastTo } from "./views.js";

/** Distinct axes, in increasing order. */
export interface Axes {
  readonly axes: readonly number[];
  readonly keepsAxes: boolean;
}

export function everyAxisOf({ shape }: Tensor): Axes {
  return { axes: allAxes(shape.length), keepsAxes: false };
}

function shapeWithout({ shape }: Tensor, { axes, keepsAxes }: Axes): Code[] {
  return shape.flatMap((extent, axis) => (!axes.includes(axis) ? extent : keepsAxes ? "1" : []));
}

/** `loopOrder` as one number: an octal digit for each axis, and one for the place of the first that is reduced. */
function orderCode(shape: number[], strides: number[], axes: number[]): number {
  const { order, first } = loopOrder({ shape, strides }, axes);
  return order.reduce((code, axis) => 8 * code + axis, first + 1);
}

/** The same as `loopOrder`, which for most arrays is the order of the axes. */
function orderOf(
  planner: Planner,
  { access, shape }: Tensor,
  axes: readonly number[],
): ReturnType<typeof loopOrder> {
  const all = allAxes(shape.length);
  const { strides } = access?.block ? access : packed(planner, null, shape, 1);
  const swaps = (access?.block ? all : []).flatMap((inner) =>
    allAxes(inner).map(
      (outer) => `(${shape[outer]} !== 1 && ${shape[inner]} !== 1 &&
        (${strides[inner]} === 0 || Math.abs(${strides[outer]}) < Math.abs(${strides[inner]})))`,
    ),
  );
  const areNeighbours = axes.every((axis, at) => axis === axes[0] + at);
  if (areNeighbours && (swaps.length === 0 || !planner.holds(swaps.join(" || ")))) {
    return { order: all, first: axes[0] ?? 0 };
  }
  const code = planner.choose(
    planner.call(orderCode, list(shape), list(strides), planner.capture(axes)),
  );
  const [first, ...order] = [...(code || decline()).toString(8)].map(Number);
  return { order, first: first - 1 };
}

/** Combines the elements in `dtype`. */
export function reduced(
  planner: Planner,
  tensor: Tensor,
  combiner: Combiner,
  dtype: DType,
  over: Axes,
): Tensor {
  if (isHalf(dtype) || dtype === float128) {
    decline();
  }
  const isEmpty = `${planner.product(...tensor.shape)} === 0`;
  if (combiner === "add" && planner.holds(isEmpty)) {
    return broadcastTo(
      planner,
      filledWith(planner, { ...plain("number", "0"), known: 0 }, dtype),
      shapeWithout(tensor, over),
    );
  }
  planner.require(combiner === "add" ? "true" : `!(${isEmpty})`);
  const { order, first } = orderOf(planner, tensor, over.axes);
  const isInOrder = order.every((axis, at) => axis === at);
  const values = converted(planner, isInOrder ? tensor : arranged(planner, tensor, order), dtype);
  return produced(planner, shapeWithout(tensor, over), dtype, (into) => {
    const writer = new LoopWriter(planner, values.shape);
    writer.run(
      writer.reducing(writer.valueOf(values), combiner, first, first + over.axes.length, into),
    );
  });
}

/** The condition under which the elements are not in row-major order with no gaps. */
export function hasGaps(
  planner: Planner,
  { strides }: Access,
  shape: readonly Code[],
  dtype: DType,
): Code {
  const gaps = shape.map((extent, axis) => {
    const stride = planner.product(...shape.slice(axis + 1), `${dtype.itemsize}`);
    return `(${extent} !== 1 && ${strides[axis]} !== ${stride})`;
  });
  return gaps.join(" || ") || "false";
}

/** The tensor's elements in that order. */
export function packedAccess(planner: Planner, tensor: Tensor): Access {
  const { access, shape, dtype } = tensor;
  return access?.block == null || planner.holds(hasGaps(planner, access, shape, dtype))
    ? inScratch(planner, tensor).access
    : access;
}

/** The position of the first extreme, or of the first NaN, along one axis or among all elements. */
export function located(planner: Planner, tensor: Tensor, isMaximum: boolean, over: Axes): Tensor {
  const { dtype, shape } = tensor;
  if (isInexact(dtype) && dtype !== float32 && dtype !== float64) {
    decline();
  }
  const size = planner.product(...shape);
  planner.require(`${size} > 0`);
  const all = allAxes(shape.length);
  const searched = over.axes;
  const others = all.filter((axis) => !searched.includes(axis));
  const extentOf = (axes: readonly number[]): Code =>
    planner.product(...axes.map((axis) => shape[axis]));
  return produced(planner, shapeWithout(tensor, over), int64, (into) => {
    const rows =
      searched.at(-1) === shape.length - 1
        ? tensor
        : arranged(planner, tensor, [...others, ...searched]);
    const windows = [windowOf(packedAccess(planner, rows)), windowOf(into)] as const;
    const work = planner.host.locate(planner, dtype, isMaximum, windows, [
      extentOf(others),
      extentOf(searched),
    ]);
    const sizes = `rows: ${extentOf(others)}, length: ${extentOf(searched)}`;
    planner.perform(
      "locate",
      [`{ dtype: ${planner.capture(dtype)}, isMaximum: ${isMaximum}, ${sizes} }`],
      work,
    );
  });
}
