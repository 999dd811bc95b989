/** Compiled code, loaded on each device when it is first needed there. */

import type { Context } from "../../backends/cuda/driver/context.js";
import { unless } from "../../backends/cuda/driver/failures.js";
import type { Handle } from "../../backends/cuda/driver/native.js";
import type { CudaBackend } from "../../backends/cuda/primitives/backend.js";
import { Resource } from "../../backends/cuda/resource.js";
import { ValueError } from "../../base/errors.js";
import { toText } from "../../engine/arguments.js";
import { materialize } from "../../engine/scheduler.js";
import { Buffer } from "../memory/buffer.js";
import type { Entry } from "./signature.js";
import type { Declared } from "./source-text.js";

/** What a kernel is part of: CUDA C++, or an image that was loaded. */
export interface Code {
  readonly source: string;
  readonly ptx: string;
  readonly declared: readonly Declared[];
  readonly entries: readonly Entry[];
  readonly instantiated: readonly string[];
  readonly modules: Modules;
  simulatedPtx(isOptimized: boolean): string;
  withInstance(expression: string): Code;
}

/** A variable in a namespace has a mangled name. */
function symbolOf(name: string): string {
  return name.includes("::")
    ? `_ZN${name
        .split("::")
        .map((part) => part.length + part)
        .join("")}E`
    : name;
}

function load(backend: CudaBackend, image: Uint8Array): Resource {
  const { context } = backend;
  return new Resource("library", backend, context.driver.cuLibraryLoadData(image), (handle) =>
    context.retire(() => context.driver.cuLibraryUnload(handle)),
  );
}

/** A variable is freed with its library. */
function keep(): void {}

/** Arrays of a variable keep its module loaded. */
const owners = new WeakMap<object, Module>();

export class Module {
  readonly resource: Resource;
  /** Those that have been asked for. A launch may write any of them. */
  readonly variables = new Map<string, Buffer>();
  readonly #kernels = new Map<string, Handle>();

  constructor(backend: CudaBackend, image: Uint8Array) {
    this.resource = load(backend, image).closeWith(this);
  }

  kernel(symbol: string): Handle {
    const { backend, handle } = this.resource;
    const { driver } = backend.context;
    const kernel =
      this.#kernels.get(symbol) ??
      driver.cuKernelGetFunction(driver.cuLibraryGetKernel(handle, symbol));
    this.#kernels.set(symbol, kernel);
    return kernel;
  }

  variable(name: string): Buffer {
    const known = this.variables.get(name);
    if (known?.isClosed === false) {
      return known;
    }
    const { backend, handle } = this.resource;
    const { driver } = backend.context;
    const symbol = symbolOf(toText(name, "a variable's name"));
    const managed = unless("CUDA_ERROR_NOT_FOUND", () =>
      driver.cuLibraryGetManaged(handle, symbol),
    );
    const [pointer, size] = managed ?? driver.cuLibraryGetGlobal(handle, symbol);
    const buffer = new Buffer({
      backend,
      kind: managed === null ? "device" : "managed",
      pointer,
      size,
      free: keep,
    });
    owners.set(materialize(buffer.bytes.storage), this);
    this.variables.set(name, buffer);
    return buffer;
  }

  close(): void {
    for (const buffer of this.variables.values()) {
      buffer.close();
    }
    this.resource.backend.synchronize();
    this.resource.close();
  }
}

export class Modules {
  readonly #imageFor: (context: Context) => Uint8Array;
  #loaded: Map<CudaBackend, Module> | null = new Map();

  constructor(imageFor: (context: Context) => Uint8Array) {
    this.#imageFor = imageFor;
  }

  get open(): Map<CudaBackend, Module> {
    if (this.#loaded === null) {
      throw new ValueError("this library has been closed");
    }
    return this.#loaded;
  }

  on(backend: CudaBackend): Module {
    const known = this.open.get(backend);
    const module = known?.resource.isUsable
      ? known
      : new Module(backend, this.#imageFor(backend.context));
    this.open.set(backend, module);
    return module;
  }

  close(): void {
    const modules = [...(this.#loaded?.values() ?? [])];
    this.#loaded = null;
    for (const module of modules) {
      module.close();
    }
  }
}
