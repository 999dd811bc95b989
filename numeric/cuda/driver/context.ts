/**
 * A device's primary context. Everything from here up is the same for a GPU and the simulator.
 * The driver's errors leave as NumPy's and CuPy's kinds, and the one that ruins a context is kept.
 */
import type { DeviceName } from "../../core/backend.js";
import { CudaError, MemoryError } from "../../core/errors.js";
import {
  type Driver,
  type Handle,
  isStatusError,
  native,
  type StatusError,
  valueFor,
} from "./native.js";
import type { Target } from "./nvrtc.js";

export const DEFAULT_STREAM: Handle = 0;
/** The simulator's status for an interrupt. */
const INTERRUPTED = 9999;
const RESET_ADVICE =
  "The device has lost its context and its arrays; cuda.reset() starts a new one.";

export type CudaFailure = Error & { readonly status?: number };

function nameOf({ origin, status }: StatusError): string {
  const prefix = {
    cuBLAS: /^CUBLAS_STATUS/,
    cuFFT: /^CUFFT_/,
    cuSOLVER: /^CUSOLVER_STATUS/,
    driver: /^CUDA_ERROR/,
    inspection: /^CUDA_ERROR/,
  }[origin];
  const known = Object.entries(native().cudaConstants).find(
    ([name, value]) => value === status && prefix.test(name),
  );
  return known?.[0] ?? `${origin} status ${status}`;
}

/** The error that a user should see for one from the addon. */
export function explained(
  error: StatusError,
  [name, detail] = ["", error.message],
  advice = "",
): CudaFailure {
  const { origin, status } = error;
  if (status === INTERRUPTED) {
    return Object.assign(new Error(""), { name: "KeyboardInterrupt" });
  }
  const code = name || nameOf(error);
  const Kind = /OUT_OF_MEMORY|ALLOC_FAILED/.test(code) ? MemoryError : CudaError;
  const failure = new Kind(`${detail || `${origin} failed`} (${code})${advice && `. ${advice}`}`);
  return Object.defineProperty(failure, "status", { value: status });
}

export class Context implements Target {
  readonly name: DeviceName;
  readonly driver: Driver;
  readonly device: number;
  readonly architecture: number;
  readonly image: Target["image"];
  /** Whether the times of its events are a GPU's. */
  hasClock: boolean;
  /** Goes up at each reset. Handles and pointers from an earlier one are dead. */
  generation = 0;
  /** The fault that has ruined the context. */
  lost: string | null = null;
  /** Counts that tests read. */
  readonly counters = { launches: 0, uploads: 0, downloads: 0 };
  readonly #raw: Driver;
  /** Work has been queued since the last wait for all of it. */
  #isBusy = false;
  /** Streams with work that the default stream has not been told to wait for. */
  readonly #unjoined = new Set<Handle>();

  constructor(name: DeviceName, raw: Driver) {
    this.name = name;
    this.#raw = raw;
    this.image = raw.image;
    this.hasClock = raw.hasClock;
    const members = Object.entries(raw).map(([key, member]) => [
      key,
      typeof member === "function" ? this.#guarded(member) : member,
    ]);
    this.driver = Object.fromEntries(members) as Driver;
    this.driver.cuInit(0);
    this.device = this.driver.cuDeviceGet(0);
    this.architecture =
      10 * this.attribute("COMPUTE_CAPABILITY_MAJOR") + this.attribute("COMPUTE_CAPABILITY_MINOR");
  }

  #guarded(call: (...values: unknown[]) => unknown): (...values: unknown[]) => unknown {
    return (...values) => {
      if (this.lost !== null) {
        throw new CudaError(`an earlier kernel failed: ${this.lost}. ${RESET_ADVICE}`);
      }
      try {
        return call(...values);
      } catch (error) {
        throw isStatusError(error) ? this.#explain(error) : error;
      }
    };
  }

  #explain(error: StatusError): Error {
    const description =
      error.origin === "driver" ? this.#raw.describeError(error.status) : undefined;
    const mayBeFault =
      error.origin !== "driver" || error.status >= valueFor("CUDA_ERROR_ILLEGAL_ADDRESS");
    const fault = mayBeFault ? this.#lastingFault() : null;
    if (fault === null) {
      return explained(error, description);
    }
    const cause = this.#raw.describeError(fault.status);
    this.lost = explained(fault, cause).message;
    return explained(fault, cause, `${RESET_ADVICE} A kernel's check() may find the line.`);
  }

  /** After a fault, hardware refuses even the simplest work. */
  #lastingFault(): StatusError | null {
    try {
      this.#mark(this.#raw, DEFAULT_STREAM, () => {});
      return null;
    } catch (error) {
      return isStatusError(error) && error.status >= valueFor("CUDA_ERROR_ILLEGAL_ADDRESS")
        ? error
        : null;
    }
  }

  #mark(driver: Driver, stream: Handle, use: (event: Handle) => void): void {
    const event = driver.cuEventCreate(valueFor("CU_EVENT_DISABLE_TIMING"));
    driver.cuEventRecord(event, stream);
    use(event);
    driver.cuEventDestroy_v2(event);
  }

  attribute(name: string): number {
    return this.driver.cuDeviceGetAttribute(valueFor(`CU_DEVICE_ATTRIBUTE_${name}`), this.device);
  }

  /** Makes the context current on this thread. */
  enter(): void {
    this.driver.cuCtxSetCurrent(this.driver.cuDevicePrimaryCtxRetain(this.device));
  }

  launch(...parameters: Parameters<Driver["cuLaunchKernel"]>): void {
    const stream = parameters[4];
    this.#isBusy = true;
    if (stream !== DEFAULT_STREAM) {
      this.#unjoined.add(stream);
    }
    this.driver.cuLaunchKernel(...parameters);
    this.counters.launches++;
  }

  /** For work that is not a launch. */
  noteWork(): void {
    this.#isBusy = true;
  }

  /** Makes `stream` wait for all that `other` has been given so far. */
  order(stream: Handle, other: Handle): void {
    this.#mark(this.driver, other, (event) => this.driver.cuStreamWaitEvent(stream, event, 0));
  }

  /** Makes the default stream wait for all others, as it must before memory is freed. */
  joinStreams(): void {
    for (const stream of this.#unjoined) {
      this.order(DEFAULT_STREAM, stream);
      this.#unjoined.delete(stream);
    }
  }

  /** Makes a call that waits for the device, then shows what kernels have printed. */
  wait<T>(call: (driver: Driver) => T): T {
    try {
      return call(this.driver);
    } finally {
      const printed = this.#raw.takeOutput();
      if (printed !== "") {
        process.stdout.write(printed);
      }
    }
  }

  synchronize(): void {
    if (this.#isBusy && this.lost === null) {
      this.wait((driver) => driver.cuCtxSynchronize());
      this.#isBusy = false;
    }
  }

  /** Replaces a context that has been lost. */
  reset(): void {
    this.lost = null;
    this.generation++;
    this.#unjoined.clear();
    this.driver.cuDevicePrimaryCtxReset_v2(this.device);
    this.enter();
  }
}
