/** The CPU back end. */

import { addon } from "../../base/addon.js";
import type { Launch } from "../../engine/backend.js";
import { registerBackend } from "../../engine/device.js";
import { HostAllocator } from "./allocator.js";
import { CpuExecutor } from "./executor.js";
import { finishWrite } from "./journal.js";
import type { HostMemory } from "./memory.js";
import { CpuPrimitives } from "./primitives.js";
import { Programs } from "./programs.js";
import { Request } from "./request.js";
import { simdSetting, threadSetting } from "./settings.js";

export class CpuBackend extends CpuPrimitives {
  readonly allocator = new HostAllocator();
  readonly programs = new Programs();
  readonly executor = new CpuExecutor(this.allocator, this.programs);
  simdLevel = "";
  threads = 0;

  constructor() {
    super();
    this.configure(simdSetting(), threadSetting());
  }

  configure(simdLevel: string, threads: number): void {
    addon().configure(simdLevel, threads);
    this.simdLevel = simdLevel;
    this.threads = threads;
    this.programs.renew();
  }

  rest(): void {
    finishWrite();
    this.executor.rest();
  }

  protected override request(): Request {
    return new Request();
  }

  protected override handleOf(launch: Launch<HostMemory>): number {
    return this.programs.handleOf(launch);
  }
}

let instance: CpuBackend | undefined;

export function cpuBackend(): CpuBackend {
  instance ??= new CpuBackend();
  return instance;
}

registerBackend("cpu", { open: cpuBackend });
