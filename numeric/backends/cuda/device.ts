/** The devices as users see them. */

import { isNone, toChoice, toInteger } from "../../engine/arguments.js";
import { currentBackend } from "../../engine/device.js";
import { use } from "../../engine/use.js";
import { kernelBackend } from "./choice.js";
import { selectBackend, siblingOf } from "./devices.js";
import { valueFor } from "./driver/native.js";
import type { CudaBackend } from "./primitives/backend.js";
import { runCallbacks } from "./streams/waiting.js";

const CACHE_CONFIGS = ["none", "shared", "l1", "equal"] as const;
/** Whether to prefer more shared memory or more L1 cache, where a device divides them. */
export type CacheConfig = (typeof CACHE_CONFIGS)[number];

export function cacheConfigCode(value: unknown): number {
  return valueFor(
    `CU_FUNC_CACHE_PREFER_${toChoice(value, "cacheConfig", CACHE_CONFIGS, "none").toUpperCase()}`,
  );
}

const PROPERTIES = {
  multiprocessors: "MULTIPROCESSOR_COUNT",
  warpSize: "WARP_SIZE",
  maxThreadsPerBlock: "MAX_THREADS_PER_BLOCK",
  maxThreadsPerMultiprocessor: "MAX_THREADS_PER_MULTIPROCESSOR",
  maxBlocksPerMultiprocessor: "MAX_BLOCKS_PER_MULTIPROCESSOR",
  registersPerBlock: "MAX_REGISTERS_PER_BLOCK",
  sharedBytesPerBlock: "MAX_SHARED_MEMORY_PER_BLOCK",
  sharedBytesPerBlockOptIn: "MAX_SHARED_MEMORY_PER_BLOCK_OPTIN",
  sharedBytesPerMultiprocessor: "MAX_SHARED_MEMORY_PER_MULTIPROCESSOR",
  constantBytes: "TOTAL_CONSTANT_MEMORY",
} as const;

export type DeviceProperties = Record<keyof typeof PROPERTIES, number> &
  Record<"maxBlock" | "maxGrid", number[]> &
  Record<"concurrentKernels" | "managedMemory" | "concurrentManagedAccess", boolean>;

/** A GPU, or one of the simulator's two devices. There is one object for each. */
export class Device {
  /** @internal */
  readonly backend: CudaBackend;

  /** @internal */
  constructor(backend: CudaBackend) {
    this.backend = backend;
  }

  get ordinal(): number {
    return this.backend.context.device;
  }

  get name(): string {
    return this.backend.context.driver.cuDeviceGetName(this.ordinal);
  }

  get computeCapability(): [major: number, minor: number] {
    const { architecture } = this.backend.context;
    return [Math.floor(architecture / 10), architecture % 10];
  }

  get properties(): DeviceProperties {
    const read = (name: string): number => this.backend.context.attribute(name);
    const counts = Object.fromEntries(
      Object.entries(PROPERTIES).map(([key, name]) => [key, read(name)]),
    );
    return {
      ...(counts as Record<keyof typeof PROPERTIES, number>),
      maxBlock: [..."XYZ"].map((axis) => read(`MAX_BLOCK_DIM_${axis}`)),
      maxGrid: [..."XYZ"].map((axis) => read(`MAX_GRID_DIM_${axis}`)),
      concurrentKernels: read("CONCURRENT_KERNELS") !== 0,
      managedMemory: read("MANAGED_MEMORY") !== 0,
      concurrentManagedAccess: read("CONCURRENT_MANAGED_ACCESS") !== 0,
    };
  }

  /** In bytes. */
  get memory(): { free: number; total: number } {
    const [free, total] = this.backend.context.driver.cuMemGetInfo_v2();
    return { free, total };
  }

  /** The priorities that its streams can have. A lower number is a greater priority. */
  get priorityRange(): { least: number; greatest: number } {
    const [least, greatest] = this.backend.context.driver.cuCtxGetStreamPriorityRange();
    return { least, greatest };
  }

  get cacheConfig(): CacheConfig {
    return CACHE_CONFIGS[this.backend.context.driver.cuCtxGetCacheConfig()];
  }

  set cacheConfig(config: CacheConfig) {
    this.backend.context.driver.cuCtxSetCacheConfig(cacheConfigCode(config));
  }

  /** Makes it the device of new streams, buffers and launches, and of `np` unless that uses the CPU. */
  select(): void {
    selectBackend(this.backend);
    if (currentBackend().name === this.backend.name) {
      use(this.backend.name);
    }
  }

  /** Waits for all its streams. */
  synchronize(): void {
    runCallbacks((queue) => queue.backend === this.backend);
    this.backend.synchronize();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Device ${this.ordinal}: ${this.name}`;
  }
}

const known = new WeakMap<CudaBackend, Device>();

export function deviceOf(backend: CudaBackend): Device {
  const found = known.get(backend) ?? new Device(backend);
  known.set(backend, found);
  return found;
}

/** The back end for an option that names a device, or else the selected one. */
export function toBackend(value: unknown): CudaBackend {
  if (value instanceof Device) {
    return value.backend;
  }
  return isNone(value)
    ? kernelBackend()
    : siblingOf(kernelBackend(), toInteger(value, "a device or its ordinal"));
}

/**
 * The selected device, or the one with an ordinal.
 *
 * @example
 * cuda.device().properties
 */
export function device(ordinal?: number): Device {
  return deviceOf(toBackend(ordinal));
}

/**
 * Every GPU, or the simulator's devices.
 *
 * @example
 * cuda.devices().map((device) => device.name)
 */
export function devices(): Device[] {
  return Array.from({ length: kernelBackend().context.driver.cuDeviceGetCount() }, (_, ordinal) =>
    device(ordinal),
  );
}
