/** Everything under `cuda`. A name here is a promise, so each is listed. */
export { reset, synchronize } from "./control.js";
export { compile, type Kernels } from "./kernels/compile.js";
export type { LaunchConfiguration } from "./kernels/configuration.js";
export type { Analysis, CheckResult, Counters, Problem } from "./kernels/inspection.js";
export type { Kernel } from "./kernels/kernel.js";
export { Event, Stream } from "./streams.js";
