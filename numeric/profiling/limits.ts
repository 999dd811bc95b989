/** Measures what a device can do, once in a process, for the roofline. */
import type { DeviceName } from "../engine/backend.js";
import { currentBackend, onBackend, openBackend } from "../engine/device.js";
import type { NDArray } from "../engine/ndarray.js";
import * as np from "../np/names.js";

export interface Limits {
  device: DeviceName;
  /** Read and written, by a float64 addition on arrays too large for a cache. */
  bytesPerSecond: number;
  /** By a float64 matrix product. */
  operationsPerSecond: number;
}

const MOST_ELEMENTS = 2 ** 23;
const RUNS = 4;
const measured = new Map<DeviceName, Limits>();

function bestSeconds(work: () => NDArray): number {
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const result = work();
    np.sync(result);
    const elapsed = performance.now() - start;
    result.dispose();
    return elapsed / 1000;
  });
  return Math.min(...times);
}

function measure(device: DeviceName): Limits {
  const size = Math.min(MOST_ELEMENTS, Math.floor(currentBackend().allocator.limit / 128));
  const side = Math.min(device === "cpu" ? 768 : 2048, Math.floor(Math.sqrt(size)));
  const [a, b] = [1, 2].map((end) => np.linspace(0, end, size));
  np.sync(a, b);
  const matrix = a.get(`:${side * side}`).reshape(side, side);
  const limits = {
    device,
    bytesPerSecond: (3 * a.nbytes) / bestSeconds(() => a.add(b)),
    operationsPerSecond: (2 * side ** 3) / bestSeconds(() => np.matmul(matrix, matrix)),
  };
  a.dispose();
  b.dispose();
  return limits;
}

export function limitsOf(device: DeviceName): Limits {
  const limits = measured.get(device) ?? onBackend(openBackend(device), () => measure(device));
  measured.set(device, limits);
  return limits;
}
