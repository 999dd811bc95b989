/**
 * Launches for small arrays that skip the graph. On ten elements, building and lowering nodes
 * costs several times as much as the launch.
 */

import { type Launch, type Operand, programOf } from "./backend.js";
import { currentBackend } from "./device.js";
import { DTYPES, type DType } from "./dtype.js";
import type { Allocation } from "./graph.js";
import { heap } from "./heap.js";
import { counters } from "./kernel.js";
import type { Layout } from "./layout.js";
import type { NDArray } from "./ndarray.js";
import { settings } from "./scheduler.js";
import { type Shape, sameShape, sizeOf } from "./shape.js";
import { listeners } from "./trace.js";

export type Program = ReturnType<typeof programOf>;

const COPIES = new Map<DType, Program>(
  DTYPES.map((dtype) => [dtype, programOf(["load", dtype], ["store", dtype, 0])]),
);

/** Whether a loop over `shape` is small, and nobody needs to see its nodes. */
export function canRunDirectly(shape: Shape): boolean {
  const size = sizeOf(shape);
  return (
    size > 0 && size < settings.deferSize && listeners.recorder === null && heap.holding === null
  );
}

/** The array's memory, if it is computed, ordinary and on the current device. */
export function readyMemory({ storage: { allocation, pending } }: NDArray): Allocation | null {
  return pending === null &&
    allocation?.backend === currentBackend() &&
    allocation.home === null &&
    allocation.spread === null
    ? allocation
    : null;
}

export function operandAt({ memory }: Allocation, { offset, strides }: Layout): Operand {
  return { memory, offset, strides };
}

export function runDirectly(
  { instructions, key }: Program,
  shape: Shape,
  operands: readonly Operand[],
  constants: Launch["constants"],
  isInPlace: boolean,
): void {
  counters.kernels++;
  currentBackend().run({
    instructions,
    key,
    shape,
    operands,
    constants,
    isInPlace,
    reduction: undefined,
  });
}

/** Copies between small arrays of one shape and dtype, unless old values need protecting. */
export function copyDirectly(target: NDArray, source: NDArray): boolean {
  const { dtype, layout } = target;
  if (
    source.dtype !== dtype ||
    !sameShape(source.layout.shape, layout.shape) ||
    !canRunDirectly(layout.shape)
  ) {
    return false;
  }
  const from = readyMemory(source);
  const to = readyMemory(target);
  if (from === null || to === null || from === to || to.readers.length > 0) {
    return false;
  }
  const operands = [operandAt(from, source.layout), operandAt(to, layout)];
  runDirectly(COPIES.get(dtype) as Program, layout.shape, operands, [], true);
  return true;
}
