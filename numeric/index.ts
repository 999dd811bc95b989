/** What `import … from "warpbook"` gives. */
/// <reference types="node" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
export type { Complex } from "./core/complex.js";
export type { DType, DTypeName } from "./core/dtype.js";
export type { NDArray } from "./core/ndarray.js";
/** CUDA kernels, memory and streams, on a GPU or on the simulator. */
export * as cuda from "./cuda/index.js";
/** Arrays and tasks that are spread over MPI ranks. */
export * as dist from "./distributed/index.js";
export { np } from "./namespace.js";
