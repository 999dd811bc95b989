/** What every object that holds something of the driver's has in common. */

import { CudaError, ValueError } from "../../base/errors.js";
import type { Handle } from "./driver/native.js";
import type { CudaBackend } from "./primitives/backend.js";

/** A driver's handle or pointer, which is destroyed on closing or once its owner has been collected. */
export class Resource {
  readonly backend: CudaBackend;
  readonly #kind: string;
  readonly #generation: number;
  readonly #destroy: (handle: Handle) => void;
  #handle: Handle | null;

  /** `destroy` must not mention the owner. */
  constructor(
    kind: string,
    backend: CudaBackend,
    handle: Handle,
    destroy: (handle: Handle) => void,
  ) {
    this.backend = backend;
    this.#kind = kind;
    this.#generation = backend.context.generation;
    this.#handle = handle;
    this.#destroy = destroy;
  }

  get isClosed(): boolean {
    return this.#handle === null;
  }

  get isUsable(): boolean {
    const { lost, generation } = this.backend.context;
    return !this.isClosed && lost === null && generation === this.#generation;
  }

  checkOpen(): Handle {
    if (this.#handle === null) {
      throw new ValueError(`this ${this.#kind} has been closed`);
    }
    if (this.#generation !== this.backend.context.generation) {
      throw new CudaError(`this ${this.#kind} was made before cuda.reset(); make it again`);
    }
    return this.#handle;
  }

  get handle(): Handle {
    return this.checkOpen();
  }

  /** Its handle, for use together with `other`. */
  handleBeside(other: Resource): Handle {
    if (other.backend.name !== this.backend.name) {
      throw new ValueError(
        `this ${this.#kind} is on "${this.backend.name}", and the ${other.#kind} on "${other.backend.name}"`,
      );
    }
    return this.handle;
  }

  closeWith(owner: object): this {
    closer.register(owner, this);
    return this;
  }

  close(): void {
    const handle = this.isUsable ? this.#handle : null;
    this.#handle = null;
    if (handle !== null) {
      this.#destroy(handle);
    }
  }
}

// Destroying may wait for the device, and a fault must not be lost here.
const closer = new FinalizationRegistry<Resource>((resource) =>
  resource.backend.context.retire(() => resource.close(), true),
);

export abstract class Closable {
  abstract close(): void;

  [Symbol.dispose](): void {
    this.close();
  }
}
