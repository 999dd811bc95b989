/** Sorting and searching. Their kernels are in native/cuda/kernels/sort.cuh. */

import { int64 } from "../../../base/dtype.js";
import type { Search, Sorting } from "../../../engine/backend.js";
import type { DeviceMemory } from "../driver/allocator.js";
import type { Pointer } from "../driver/native.js";
import type { Device } from "./device.js";
import { scan } from "./scan.js";
import { launchWritten } from "./written.js";

/** Up to this length, comparing every pair in a row beats a pass for each byte. */
const SHORT_ROW = 256;
const CHUNK = 2048;
const WARP = 32;
const DIGITS = 256;

/** A partition is sorted whole. */
export function sortRows(device: Device, sorting: Sorting<DeviceMemory>): void {
  const { dtype, rows, length, givesPositions } = sorting;
  const { allocator } = device;
  const [input, output] = [sorting.input, sorting.output].map((memory) =>
    allocator.pointerOf(memory),
  );
  const size = rows * length;
  if (size === 0) {
    return;
  }
  if (length <= SHORT_ROW) {
    launchWritten(
      device,
      "sort",
      "sort_by_rank",
      [
        [dtype.name, input],
        [dtype.name, givesPositions ? 0 : output],
        ["int64", givesPositions ? output : 0],
      ],
      [size, length],
    );
    return;
  }

  const chunks = Math.ceil(length / CHUNK);
  const slots = rows * DIGITS * chunks;
  const stretch = 8 * size;
  allocator.withScratch(8 * slots + stretch * (givesPositions ? 3 : 1), ({ pointer: counts }) => {
    // The passes go back and forth, and their number is even, so the last one fills the output.
    const spare = counts + 8 * slots;
    const values = [spare, givesPositions ? spare + stretch : output];
    const positions = givesPositions ? [spare + 2 * stretch, output] : [0, 0];
    for (let byte = 0; byte < dtype.itemsize; byte++) {
      const [to, from] = [byte % 2, 1 - (byte % 2)];
      const pass = (toValues: Pointer, toPositions: Pointer): void =>
        launchWritten(
          device,
          "sort",
          "radix_pass",
          [
            [dtype.name, byte === 0 ? input : values[from]],
            ["int64", byte === 0 ? 0 : positions[from]],
            [dtype.name, toValues],
            ["int64", toPositions],
            ["int64", counts],
          ],
          [rows * chunks * WARP, length, CHUNK, 8 * byte],
        );
      pass(0, 0);
      scan(device, "add", int64, [1, slots, 1], counts, counts);
      pass(values[to], positions[to]);
    }
  });
}

export function searchSorted(device: Device, search: Search<DeviceMemory>): void {
  const { dtype, count, length, isRight } = search;
  const [sorted, values, output] = [search.sorted, search.values, search.output].map((memory) =>
    device.allocator.pointerOf(memory),
  );
  if (count > 0) {
    launchWritten(
      device,
      "sort",
      "search",
      [
        [dtype.name, sorted],
        [dtype.name, values],
        ["int64", output],
      ],
      [count, length, Number(isRight)],
    );
  }
}
