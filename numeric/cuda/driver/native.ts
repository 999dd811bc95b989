/** The CUDA side of the addon: native/addon/driver.cpp, compiler.cpp and simulator.cpp. */
import { addon } from "../../cpu/addon.js";

/** A stream, event, module, function or plan. The default stream is 0. */
export type Handle = number;
export type Pointer = number;
export type Triple = readonly [x: number, y: number, z: number];

/** What the addon throws when a library's status is not 0. */
export interface StatusError extends Error {
  readonly origin: "driver" | "cuBLAS" | "cuFFT" | "cuSOLVER" | "inspection";
  readonly status: number;
}

/** A device address, a leading dimension and a stride between matrices. */
export type Matrices = [Pointer, number, number];

/** NVIDIA's functions, with a first parameter that is a result returned instead. */
export interface Driver {
  /** What `cuModuleLoadData` should be given. */
  readonly image: "ptx" | "cubin";
  readonly hasClock: boolean;
  describeError(status: number): [name: string, message: string];
  /** What kernels have printed, unless the driver has written it out itself. */
  takeOutput(): string;

  cuInit(flags: number): void;
  cuDriverGetVersion(): number;
  cuDeviceGet(ordinal: number): number;
  cuDeviceGetName(device: number): string;
  cuDeviceGetAttribute(attribute: number, device: number): number;
  cuDeviceTotalMem_v2(device: number): number;
  cuDevicePrimaryCtxRetain(device: number): Handle;
  cuDevicePrimaryCtxReset_v2(device: number): void;
  cuCtxSetCurrent(context: Handle): void;
  cuCtxSynchronize(): void;

  cuMemAlloc_v2(bytes: number): Pointer;
  cuMemFree_v2(pointer: Pointer): void;
  cuMemAllocAsync(bytes: number, stream: Handle): Pointer;
  cuMemFreeAsync(pointer: Pointer, stream: Handle): void;
  cuDeviceGetDefaultMemPool(device: number): Handle;
  cuMemPoolSetAttribute(pool: Handle, attribute: number, value: number): void;
  cuMemPoolGetAttribute(pool: Handle, attribute: number): number;
  cuMemPoolTrimTo(pool: Handle, bytes: number): void;
  cuMemsetD8Async(pointer: Pointer, value: number, bytes: number, stream: Handle): void;
  cuMemcpyHtoDAsync_v2(to: Pointer, from: Uint8Array, stream: Handle): void;
  cuMemcpyDtoH_v2(to: Uint8Array, from: Pointer): void;

  cuModuleLoadData(image: Uint8Array): Handle;
  cuModuleUnload(module: Handle): void;
  cuModuleGetFunction(module: Handle, name: string): Handle;
  cuFuncGetAttribute(attribute: number, kernel: Handle): number;
  cuFuncSetAttribute(kernel: Handle, attribute: number, value: number): void;
  cuLaunchKernel(
    kernel: Handle,
    grid: Triple,
    block: Triple,
    shared: number,
    stream: Handle,
    parameters: Uint8Array,
  ): void;

  cuStreamCreate(flags: number): Handle;
  cuStreamDestroy_v2(stream: Handle): void;
  cuStreamSynchronize(stream: Handle): void;
  cuStreamWaitEvent(stream: Handle, event: Handle, flags: number): void;
  cuEventCreate(flags: number): Handle;
  cuEventDestroy_v2(event: Handle): void;
  cuEventRecord(event: Handle, stream: Handle): void;
  cuEventQuery(event: Handle): void;
  cuEventSynchronize(event: Handle): void;
  cuEventElapsedTime_v2(start: Handle, end: Handle): number;

  cublasCreate_v2(): Handle;
  cublasDestroy_v2(handle: Handle): void;
  /** `cublas?gemmStridedBatched_64`, with alpha 1 and beta 0. */
  gemm(
    letter: string,
    handle: Handle,
    ...rest: [
      operationA: number,
      operationB: number,
      m: number,
      n: number,
      k: number,
      ...a: Matrices,
      ...b: Matrices,
      ...c: Matrices,
      count: number,
    ]
  ): void;

  cusolverDnCreate(): Handle;
  cusolverDnCreateParams(): Handle;
  /** Takes a factorisation, its five addresses, and the handles that `Solver` in native/cuda/solver.h has. */
  factorize(request: Float64Array): void;

  cufftCreate(): Handle;
  cufftDestroy(plan: Handle): void;
  cufftMakePlanMany64(plan: Handle, lengths: readonly number[], type: number, batch: number): void;
  cufftExecC2C(plan: Handle, input: Pointer, output: Pointer, direction: number): void;
  cufftExecZ2Z(plan: Handle, input: Pointer, output: Pointer, direction: number): void;
  cufftExecR2C(plan: Handle, input: Pointer, output: Pointer): void;
  cufftExecD2Z(plan: Handle, input: Pointer, output: Pointer): void;
  cufftExecC2R(plan: Handle, input: Pointer, output: Pointer): void;
  cufftExecZ2D(plan: Handle, input: Pointer, output: Pointer): void;
}

export interface Compiled {
  readonly succeeded: boolean;
  readonly log: string;
  readonly ptx: string;
  readonly cubin: Uint8Array;
  readonly loweredNames: readonly string[];
}

/** See `Inspection` in native/simulator/simulator.h. */
export interface Inspection {
  readonly ptx: string;
  readonly kernel: string;
  readonly grid: Triple;
  readonly block: Triple;
  readonly shared: number;
  readonly parameters: Uint8Array;
  readonly buffers: readonly {
    contents: Uint8Array;
    name: string;
    phase: number;
    isBlank: boolean;
  }[];
  readonly pointers: readonly { position: number; buffer: number; offset: number }[];
  readonly returns: readonly number[];
}

interface CudaAddon {
  /** The values of NVIDIA's enumerations that native/cuda/api.h lists. */
  readonly cudaConstants: Readonly<Record<string, number>>;
  openSimulator(): Driver;
  openHardware(
    cublas: readonly string[],
    cufft: readonly string[],
    cusolver: readonly string[],
  ): Driver;
  compileCuda(
    nvrtc: readonly string[],
    source: string,
    options: readonly string[],
    headerNames: readonly string[],
    headers: readonly string[],
    expressions: readonly string[],
  ): Compiled;
  demangle(name: string): string;
  check(inspection: Inspection): unknown[];
  analyze(inspection: Inspection): unknown[];
  interruptSimulator(): void;
  configureSimulator(architecture: number, losesContext: boolean): void;
}

export function native(): CudaAddon {
  return addon() as unknown as CudaAddon;
}

/** The value of one of NVIDIA's constants. */
export function valueFor(name: `CU${string}`): number {
  const value = native().cudaConstants[name];
  if (value === undefined) {
    throw new Error(`internal error: ${name} is not among the CUDA constants`);
  }
  return value;
}

export function isStatusError(error: unknown): error is StatusError {
  return error instanceof Error && "origin" in error && "status" in error;
}
