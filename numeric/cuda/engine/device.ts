/** What the primitives need of a CUDA device. */
import type { Instruction, Launch, Operand } from "../../core/backend.js";
import type { DType } from "../../core/dtype.js";
import type { DeviceAllocator, DeviceMemory } from "../driver/allocator.js";
import type { Context } from "../driver/context.js";
import type { Programs } from "./programs.js";

export interface Device {
  readonly context: Context;
  readonly allocator: DeviceAllocator;
  readonly programs: Programs;
}

export type DeviceOperand = Operand<DeviceMemory>;
export type DeviceLaunch = Launch<DeviceMemory>;

export function addressOf({ allocator }: Device, { memory, offset }: DeviceOperand): number {
  return (memory === null ? 0 : allocator.pointerOf(memory)) + offset;
}

/** A small program of the back end's own. A step is an operation, a dtype and its arguments. */
export function programOf(...steps: [string, DType, ...number[]][]): {
  instructions: Instruction[];
  key: string;
} {
  const instructions = steps.map(([operation, dtype, ...positions]) => ({
    operation,
    dtype,
    arguments: positions,
  }));
  return { instructions, key: steps.join(";") };
}
