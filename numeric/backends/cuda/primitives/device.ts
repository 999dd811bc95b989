/** What the primitives need of a CUDA device. */
import type { Launch, Operand } from "../../../engine/backend.js";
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
