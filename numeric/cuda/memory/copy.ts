/** What takes an array and a buffer alike. */

import { kernelBackend } from "../../backends/cuda/choice.js";
import { type Device, deviceOf } from "../../backends/cuda/device.js";
import { siblingOf } from "../../backends/cuda/devices.js";
import type { DeviceMemory } from "../../backends/cuda/driver/allocator.js";
import { valueFor } from "../../backends/cuda/driver/native.js";
import { CudaBackend } from "../../backends/cuda/primitives/backend.js";
import { describe } from "../../base/errors.js";
import { NDArray } from "../../engine/ndarray.js";
import { moveTo } from "../../engine/placement.js";
import { materialize } from "../../engine/scheduler.js";
import { arrayIn, type Buffer, type OnStream } from "./buffer.js";
import type { MemoryKind } from "./home.js";
import { copyBetween } from "./transfers.js";

/**
 * Queues a copy between arrays or buffers, on one device or two. Views that are boxes of up to three axes go by
 * pitched copies.
 *
 * @example
 * cuda.copy(image.array, pinned.asArray("float32", [480, 640]), { stream })
 */
export function copy(target: NDArray | Buffer, source: NDArray | Buffer, options?: OnStream): void {
  copyBetween(arrayIn(target), arrayIn(source), options);
}

export interface PointerAttributes {
  /** An ordinary array on the CPU is "unregistered", and has none of the rest. */
  kind: MemoryKind | "unregistered";
  device?: Device;
  address?: number;
  /** The allocation that the address is in. */
  range?: { start: number; size: number };
}

/**
 * What the driver knows of an array's or a buffer's memory.
 *
 * @example
 * cuda.pointerAttributes(x).kind
 */
export function pointerAttributes(value: NDArray | Buffer): PointerAttributes {
  const array = arrayIn(value);
  if (!(array instanceof NDArray)) {
    throw new TypeError(`pointerAttributes() takes an array or a buffer, not ${describe(value)}`);
  }
  const allocation = materialize(array.storage);
  if (allocation.home?.reaches(kernelBackend())) {
    moveTo(allocation, kernelBackend(), []);
  }
  const { backend, memory, bytes } = allocation;
  if (!(backend instanceof CudaBackend) || bytes === 0) {
    return { kind: "unregistered" };
  }
  const address = backend.allocator.pointerOf(memory as DeviceMemory) + array.layout.offset;
  const read = (name: string): number =>
    backend.context.driver.cuPointerGetAttribute(valueFor(`CU_POINTER_ATTRIBUTE_${name}`), address);
  return {
    kind:
      read("IS_MANAGED") !== 0
        ? "managed"
        : read("MEMORY_TYPE") === valueFor("CU_MEMORYTYPE_HOST")
          ? "pinned"
          : "device",
    device: deviceOf(siblingOf(backend, read("DEVICE_ORDINAL"))),
    address,
    range: { start: read("RANGE_START_ADDR"), size: read("RANGE_SIZE") },
  };
}
