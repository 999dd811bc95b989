/** Streams and events. */
import { CudaError, describe, ValueError } from "../core/errors.js";
import { kernelBackend } from "./choice.js";
import { type CudaFailure, DEFAULT_STREAM } from "./driver/context.js";
import { type Handle, valueFor } from "./driver/native.js";
import type { CudaBackend } from "./engine/backend.js";

/** A driver's handle, which is destroyed on closing or once its owner has been collected. */
class Resource {
  readonly backend: CudaBackend;
  readonly #kind: "stream" | "event";
  readonly #generation: number;
  #handle: Handle | null;

  constructor(kind: "stream" | "event", backend: CudaBackend) {
    const { driver, generation } = backend.context;
    this.backend = backend;
    this.#kind = kind;
    this.#generation = generation;
    this.#handle = kind === "stream" ? driver.cuStreamCreate(0) : driver.cuEventCreate(0);
  }

  get handle(): Handle {
    if (this.#handle === null) {
      throw new ValueError(`this ${this.#kind} has been closed`);
    }
    if (this.#generation !== this.backend.context.generation) {
      throw new CudaError(`this ${this.#kind} was made before cuda.reset(); make it again`);
    }
    return this.#handle;
  }

  /** Its handle, for use together with `other`. */
  handleBeside(other: Resource): Handle {
    if (other.backend !== this.backend) {
      throw new ValueError(
        `this ${this.#kind} is on "${this.backend.name}", and the ${other.#kind} on "${other.backend.name}"`,
      );
    }
    return this.handle;
  }

  close(): void {
    const handle = this.#handle;
    const { context } = this.backend;
    this.#handle = null;
    if (handle === null || context.lost !== null || context.generation !== this.#generation) {
      return;
    }
    if (this.#kind === "stream") {
      context.joinStreams();
      context.driver.cuStreamDestroy_v2(handle);
    } else {
      context.driver.cuEventDestroy_v2(handle);
    }
  }
}

const closer = new FinalizationRegistry<Resource>((resource) => {
  try {
    resource.close();
  } catch {
    // The context has just been lost, which its next user is told.
  }
});

/**
 * A queue of launches. Different streams may overlap, but each keeps its order with `np` work.
 * @example using stream = new cuda.Stream(); saxpy.launch({ grid: 4, block: 256, stream }, n, 2, x, y)
 */
export class Stream {
  /** @internal */
  readonly resource = new Resource("stream", kernelBackend());

  constructor() {
    closer.register(this, this.resource);
  }

  /** Waits for all that has been queued on it. */
  synchronize(): void {
    const { backend, handle } = this.resource;
    backend.context.wait((driver) => driver.cuStreamSynchronize(handle));
  }

  /** A new event that happens when all that has been queued so far is done. */
  record(): Event {
    return new Event().record(this);
  }

  /** Holds back its later work until an event, or until another stream has done what it has now. */
  wait(other: Event | Stream): void {
    if (!(other instanceof Event || other instanceof Stream)) {
      throw new TypeError(`wait() takes an event or a stream, not ${describe(other)}`);
    }
    const { backend, handle } = this.resource;
    const awaited = other.resource.handleBeside(this.resource);
    if (other instanceof Stream) {
      backend.context.order(handle, awaited);
    } else {
      backend.context.driver.cuStreamWaitEvent(handle, awaited, 0);
    }
  }

  /** Work that is already queued still runs. */
  close(): void {
    this.resource.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Stream on ${this.resource.backend.name}`;
  }
}

/**
 * A mark in a stream, to wait for or to time from.
 * @example const start = new cuda.Event().record(); work(); new cuda.Event().record().elapsedSince(start)
 */
export class Event {
  /** @internal */
  readonly resource = new Resource("event", kernelBackend());
  #isRecorded = false;

  constructor() {
    closer.register(this, this.resource);
  }

  /** Puts it at the end of a stream, or of the default one that `np` uses. */
  record(stream?: Stream | null): this {
    if (stream !== undefined && stream !== null && !(stream instanceof Stream)) {
      throw new TypeError(`record() takes a stream, not ${describe(stream)}`);
    }
    const { backend, handle } = this.resource;
    backend.context.driver.cuEventRecord(
      handle,
      stream?.resource.handleBeside(this.resource) ?? DEFAULT_STREAM,
    );
    this.#isRecorded = true;
    return this;
  }

  /** Whether it has happened. */
  get isDone(): boolean {
    const { backend, handle } = this.resource;
    try {
      backend.context.wait((driver) => driver.cuEventQuery(handle));
      return true;
    } catch (error) {
      if ((error as CudaFailure).status !== valueFor("CUDA_ERROR_NOT_READY")) {
        throw error;
      }
      return false;
    }
  }

  /** Waits until it has happened. */
  synchronize(): void {
    const { backend, handle } = this.resource;
    backend.context.wait((driver) => driver.cuEventSynchronize(handle));
  }

  /** Waits for both, and gives the milliseconds between. On the simulator that is the host's time. */
  elapsedSince(start: Event): number {
    if (!(start instanceof Event)) {
      throw new TypeError(`elapsedSince() takes an event, not ${describe(start)}`);
    }
    if (!start.#isRecorded || !this.#isRecorded) {
      throw new ValueError("an event has not been recorded; call its record() first");
    }
    start.synchronize();
    this.synchronize();
    const { backend, handle } = this.resource;
    return backend.context.driver.cuEventElapsedTime_v2(
      start.resource.handleBeside(this.resource),
      handle,
    );
  }

  close(): void {
    this.resource.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Event on ${this.resource.backend.name}`;
  }
}
