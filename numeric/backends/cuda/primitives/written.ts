import type { Pointer } from "../driver/native.js";
import type { Device } from "./device.js";
import { Words } from "./words.js";

/** Launches a function of native/cuda/kernels whose parameters are pointers and then counts, led by the items. */
export function launchWritten(
  device: Device,
  file: string,
  name: string,
  pointers: [type: string, Pointer][],
  counts: number[],
): void {
  const types = [...pointers.map(([type]) => `${type}*`), ...counts.map(() => "uint64")];
  const text = `#include "${file}.cuh"
KERNEL warpbook_kernel(${types.map((type, at) => `${type} p${at}`).join(", ")}) {
  ${name}(${types.map((_, at) => `p${at}`).join(", ")});
}`;
  const words = new Words().push(...pointers.map(([, pointer]) => pointer), ...counts);
  device.programs.launch(text, () => text, counts[0], words.bytes);
}
