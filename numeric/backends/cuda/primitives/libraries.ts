/** The handles of cuBLAS and cuSOLVER, each made when it is first needed. */

import type { Factorization, StructuredProduct } from "../../../engine/backend.js";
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
    const { driver, stream } = this.#device.context;
    this.#blas ??= driver.cublasCreate_v2();
    driver.cublasSetStream_v2(this.#blas, stream);
    return this.#blas;
  }

  multiplyStructured(product: StructuredProduct<DeviceMemory>): void {
    const { context, allocator } = this.#device;
    const numbers = [...product.buffers.map((memory) => allocator.pointerOf(memory)), this.blas];
    context.noteWork();
    new Request()
      .structuredProduct(product)
      .numbers(numbers)
      .send(context.driver.multiplyStructured);
  }

  factorize(factorization: Factorization<DeviceMemory>): void {
    const { context, allocator } = this.#device;
    const { driver } = context;
    context.checkMayWait();
    this.#solver ??= [driver.cusolverDnCreate(), driver.cusolverDnCreateParams()];
    const pointers = factorization.buffers.map((memory) =>
      memory === null ? 0 : allocator.pointerOf(memory),
    );
    const handles = [this.blas, ...this.#solver, context.stream];
    context.noteWork();
    new Request()
      .factorization(factorization)
      .numbers(pointers)
      .numbers(handles)
      .send(driver.factorize);
  }
}
