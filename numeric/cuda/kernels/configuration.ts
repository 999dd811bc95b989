/** The first argument of a launch. */

import type { Triple } from "../../backends/cuda/driver/native.js";
import type { Stream } from "../../backends/cuda/streams/stream.js";
import { CudaError, describe } from "../../base/errors.js";
import { bind, isOptions } from "../../engine/arguments.js";

/** A count along x, or counts along x, y and z. */
export type Dimensions = number | readonly number[];

export interface LaunchConfiguration {
  /** The number of blocks. */
  grid: Dimensions;
  /** The number of threads in each block, at most 1,024 in all. */
  block: Dimensions;
  /** The bytes of dynamic shared memory for each block. */
  shared?: number;
  stream?: Stream | null;
}

export interface Configuration {
  readonly grid: Triple;
  readonly block: Triple;
  readonly shared: number;
  readonly stream: unknown;
}

/** These are the same on every device since compute capability 3.0. */
const LIMITS = { grid: [2 ** 31 - 1, 65535, 65535], block: [1024, 1024, 64] };
const MOST_THREADS = 1024;

export function toTriple(value: unknown, name: keyof typeof LIMITS): Triple {
  const counts: unknown[] = Array.isArray(value) ? value : [value];
  if (counts.length < 1 || counts.length > 3) {
    throw new TypeError(`${name} must be a number or a list of up to 3, not ${describe(value)}`);
  }
  const [x, y = 1, z = 1] = Array.from(counts, (count, axis) => {
    if (typeof count !== "number" || !Number.isInteger(count)) {
      const advice = Number.isFinite(count) ? "; round it up with Math.ceil" : "";
      throw new TypeError(`${name} must be made of whole numbers, not ${describe(count)}${advice}`);
    }
    if (count < 1 || count > LIMITS[name][axis]) {
      throw new CudaError(
        `${name}.${"xyz"[axis]} is ${count}, but must be from 1 to ${LIMITS[name][axis]}`,
      );
    }
    return count;
  });
  return [x, y, z];
}

export function toConfiguration(method: string, value: unknown): Configuration {
  if (!isOptions(value)) {
    throw new TypeError(`${method}() takes { grid, block } first, not ${describe(value)}`);
  }
  const given = bind(method, [value], [], ["grid", "block", "shared", "stream"]);
  const [grid, block] = [toTriple(given.grid, "grid"), toTriple(given.block, "block")];
  const threads = block[0] * block[1] * block[2];
  if (threads > MOST_THREADS) {
    throw new CudaError(
      `a block of ${block.join(" × ")} has ${threads} threads, and the most is ${MOST_THREADS}`,
    );
  }
  const shared = given.shared ?? 0;
  if (typeof shared !== "number" || !Number.isInteger(shared) || shared < 0 || shared >= 2 ** 31) {
    throw new TypeError(`shared must be a whole number of bytes, not ${describe(shared)}`);
  }
  return { grid, block, shared, stream: given.stream };
}
