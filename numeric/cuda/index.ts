/** Everything under `cuda`. A name here is a promise, so each is listed. */
export { reset, synchronize } from "../backends/cuda/control.js";
export { type CacheConfig, type Device, device, devices } from "../backends/cuda/device.js";
export { Event } from "../backends/cuda/streams/event.js";
export type { Graph } from "../backends/cuda/streams/graph.js";
export { Stream } from "../backends/cuda/streams/stream.js";
export { compile, type Kernels } from "./kernels/compile.js";
export type { LaunchConfiguration } from "./kernels/configuration.js";
export type { Analysis, CheckResult, Counters, Problem } from "./kernels/inspection.js";
export type { Kernel } from "./kernels/kernel.js";
export { Library } from "./kernels/library.js";
/** The CUDA Math API on arrays, with C's meaning. */
export * as math from "./math/index.js";
export { type Buffer, DeviceBuffer, PinnedBuffer, PitchedBuffer } from "./memory/buffer.js";
export { copy, pointerAttributes } from "./memory/copy.js";
export { ManagedBuffer } from "./memory/managed.js";
export { ScopedAllocator } from "./memory/scoped.js";
export { elementwise } from "./ufuncs/elementwise.js";
export { reduction } from "./ufuncs/reduction.js";
