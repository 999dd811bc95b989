/** A kernel's attributes and occupancy. */

import type { CacheConfig } from "../../backends/cuda/device.js";
import { cacheConfigCode } from "../../backends/cuda/device.js";
import type { Context } from "../../backends/cuda/driver/context.js";
import type { Handle } from "../../backends/cuda/driver/native.js";
import { valueFor } from "../../backends/cuda/driver/native.js";
import { sizeOf } from "../../base/shape.js";
import { bind, toCount, toInteger } from "../../engine/arguments.js";
import { toTriple } from "./configuration.js";

const ATTRIBUTES = {
  maxThreadsPerBlock: "MAX_THREADS_PER_BLOCK",
  staticSharedBytes: "SHARED_SIZE_BYTES",
  constantBytes: "CONST_SIZE_BYTES",
  localBytes: "LOCAL_SIZE_BYTES",
  /** It is 0 on the simulator, which has no assembler to tell. */
  registers: "NUM_REGS",
  maxDynamicSharedBytes: "MAX_DYNAMIC_SHARED_SIZE_BYTES",
  /** The percentage of the cache to use as shared memory, or -1 for no preference. */
  sharedCarveout: "PREFERRED_SHARED_MEMORY_CARVEOUT",
} as const;
const SETTABLE = ["maxDynamicSharedBytes", "sharedCarveout"] as const;

export type KernelAttributes = { -readonly [Name in keyof typeof ATTRIBUTES]: number };
export type KernelSettings = Partial<
  Pick<KernelAttributes, (typeof SETTABLE)[number]> & { cacheConfig: CacheConfig }
>;

export interface Occupancy {
  blocksPerMultiprocessor: number;
  /** The share of a multiprocessor's warps that they make. */
  fraction: number;
}

function codeOf(name: keyof typeof ATTRIBUTES): number {
  return valueFor(`CU_FUNC_ATTRIBUTE_${ATTRIBUTES[name]}`);
}

export class Tuning {
  readonly #context: Context;
  readonly #kernel: Handle;

  constructor(context: Context, kernel: Handle) {
    this.#context = context;
    this.#kernel = kernel;
  }

  attributes(): KernelAttributes {
    const names = Object.keys(ATTRIBUTES) as (keyof typeof ATTRIBUTES)[];
    return Object.fromEntries(
      names.map((name) => [
        name,
        this.#context.driver.cuFuncGetAttribute(codeOf(name), this.#kernel),
      ]),
    ) as KernelAttributes;
  }

  set(settings: unknown): void {
    const given = bind("setAttributes", [settings], [], [...SETTABLE, "cacheConfig"]);
    const { driver } = this.#context;
    for (const name of SETTABLE.filter((key) => given[key] !== undefined)) {
      driver.cuFuncSetAttribute(
        this.#kernel,
        codeOf(name),
        Math.min(Math.max(toInteger(given[name], name), -2), 2 ** 31 - 1),
      );
    }
    if (given.cacheConfig !== undefined) {
      driver.cuFuncSetCacheConfig(this.#kernel, cacheConfigCode(given.cacheConfig));
    }
  }

  occupancy(configuration: unknown): Occupancy {
    const { block, shared = 0 } = bind("occupancy", [configuration], [], ["block", "shared"]);
    const threads = sizeOf(toTriple(block, "block"));
    const blocks = this.#context.driver.cuOccupancyMaxActiveBlocksPerMultiprocessor(
      this.#kernel,
      threads,
      toCount(shared, "shared"),
    );
    const warp = this.#context.attribute("WARP_SIZE");
    return {
      blocksPerMultiprocessor: blocks,
      fraction:
        (blocks * Math.ceil(threads / warp) * warp) /
        this.#context.attribute("MAX_THREADS_PER_MULTIPROCESSOR"),
    };
  }

  suggestLaunch(options: unknown): { grid: number; block: number } {
    const { shared = 0 } = bind("suggestLaunch", [options], [], ["shared"]);
    const [grid, block] = this.#context.driver.cuOccupancyMaxPotentialBlockSize(
      this.#kernel,
      toCount(shared, "shared"),
      0,
    );
    return { grid, block };
  }
}
