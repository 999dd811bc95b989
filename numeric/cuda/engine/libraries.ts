/** The handles of cuBLAS and cuSOLVER, each made when it is first needed. */

import type { Factorization } from "../../core/backend.js";
import { Request } from "../../cpu/request.js";
import type { DeviceMemory } from "../driver/allocator.js";
import type { Handle } from "../driver/native.js";
import type { Device } from "./device.js";

export class Libraries {
  readonly #device: Device;
  #blas: Handle | undefined;
  #solver: readonly [handle: Handle, parameters: Handle] | undefined;

  constructor(device: Device) {
    this.#device = device;
  }

  get blas(): Handle {
    this.#blas ??= this.#device.context.driver.cublasCreate_v2();
    return this.#blas;
  }

  factorize(factorization: Factorization<DeviceMemory>): void {
    const { context, allocator } = this.#device;
    const { driver } = context;
    this.#solver ??= [driver.cusolverDnCreate(), driver.cusolverDnCreateParams()];
    const pointers = factorization.buffers.map((memory) =>
      memory === null ? 0 : allocator.pointerOf(memory),
    );
    const handles = [this.blas, ...this.#solver];
    context.noteWork();
    new Request()
      .factorization(factorization)
      .numbers(pointers)
      .numbers(handles)
      .send(driver.factorize);
  }
}
