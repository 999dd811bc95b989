/** Reduces a launch's loop to the few facts that its kernel is specialised on. */

import { allAxes, sizeOf } from "../../../base/shape.js";
import type { Launch } from "../../../engine/backend.js";

/** A loop is narrow, with 32-bit indices, if its size and offsets are below this. Tests lower it. */
export const limits = { narrow: 2 ** 31 };

/** Packed in the loop's order, the same for every element, or anything else. */
export type Pattern = "p" | "s" | "g";

export interface Loop {
  readonly size: number;
  /** With axes joined wherever every operand allows. Empty if no operand is general. */
  readonly extents: readonly number[];
  readonly strides: readonly (readonly number[])[];
  readonly patterns: readonly Pattern[];
  readonly isNarrow: boolean;
}

const TAKES_OPERAND = new Set(["load", "index", "gather", "store", "scatter"]);

/** In a plain map the order is free, so neighbouring threads can write neighbouring elements. */
function axesInOrder({ shape, instructions, operands, reduction }: Launch): number[] {
  const axes = allAxes(shape.length).filter((axis) => shape[axis] > 1);
  if (reduction === undefined && instructions[instructions.length - 1].operation === "store") {
    const { strides } = operands[operands.length - 1];
    axes.sort((a, b) => Math.abs(strides[b]) - Math.abs(strides[a]));
  }
  return axes;
}

export function loopOf(launch: Launch): Loop {
  const { shape, operands } = launch;
  const extents: number[] = [];
  const strides = operands.map((): number[] => []);
  for (const axis of axesInOrder(launch)) {
    const last = extents.length - 1;
    const joins =
      last >= 0 &&
      operands.every((operand, at) => strides[at][last] === operand.strides[axis] * shape[axis]);
    const place = joins ? last : last + 1;
    extents[place] = shape[axis] * (joins ? extents[last] : 1);
    operands.forEach((operand, at) => {
      strides[at][place] = operand.strides[axis];
    });
  }
  const users = launch.instructions.filter(({ operation }) => TAKES_OPERAND.has(operation));
  const patterns = users.map(({ operation, dtype }, at): Pattern => {
    if (operation === "gather" || operation === "scatter") {
      return "s";
    }
    let packed = operation === "index" ? 1 : dtype.itemsize;
    for (let axis = extents.length - 1; axis >= 0; packed *= extents[axis--]) {
      if (strides[at][axis] !== packed) {
        return strides[at].every((stride) => stride === 0) ? "s" : "g";
      }
    }
    return "p";
  });
  const size = sizeOf(shape);
  const reach = (steps: readonly number[]): number =>
    steps.reduce((sum, step, axis) => sum + Math.abs(step) * (extents[axis] - 1), 0);
  const isNarrow =
    size < limits.narrow &&
    patterns.every((pattern, at) => pattern !== "g" || reach(strides[at]) < limits.narrow);
  return { size, extents: patterns.includes("g") ? extents : [], strides, patterns, isNarrow };
}

/** The word that `quotient` in loops.cuh divides by. */
export function magicFor(extent: number): number {
  const shift = 32 - Math.clz32(extent - 1);
  const factor = (BigInt(2 ** shift - extent) << 32n) / BigInt(extent) + 1n;
  return shift * 2 ** 32 + Number(factor);
}
