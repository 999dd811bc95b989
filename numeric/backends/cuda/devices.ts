/** Opens the GPU and the simulator. Only this file knows which is which. */

import { existsSync } from "node:fs";
import { CudaError } from "../../base/errors.js";
import type { DeviceName } from "../../engine/backend.js";
import { registerBackend } from "../../engine/device.js";
import { cpuBackend } from "../cpu/backend.js";
import { Context } from "./driver/context.js";
import { native } from "./driver/native.js";
import type { Target } from "./driver/nvrtc.js";
import { type Toolkit, toolkit, toolkitFile } from "./driver/toolkit.js";
import { CudaBackend } from "./primitives/backend.js";

/** What the simulator presents itself as, until a test says otherwise. */
export const SIMULATED: Target = { architecture: 80, image: "ptx", newest: 100 };

let simulated: CudaBackend | undefined;
let hardware: CudaBackend | string | undefined;
/** The devices past the first of each kind, and the one that each kind's name stands for. */
const others: CudaBackend[] = [];
const selected = new Map<DeviceName, CudaBackend>();

/** A collection takes the host longer than a GPU needs for many passes, so a card may fill this share with dropped arrays. */
const GPU_SLACK = 1 / 16;

/** The simulator's memory is the host's, and is kept as small. */
function backendFor(context: Context): CudaBackend {
  const backend = new CudaBackend(context);
  backend.allocator.slack = backend.name === "sim" ? 0 : GPU_SLACK * backend.allocator.limit;
  return backend;
}

export function simulatorBackend(): CudaBackend {
  if (simulated === undefined) {
    toolkit();
    // It runs on the CPU back end's threads.
    cpuBackend();
    simulated = backendFor(new Context("sim", native().openSimulator()));
  }
  return selected.get("sim") ?? simulated;
}

/** The first GPU, with no context made yet, or why there is none. */
export function findGpu(
  libraries: Pick<Toolkit, "cublas" | "cufft" | "cusolver"> = {
    cublas: [],
    cufft: [],
    cusolver: [],
  },
): Context | string {
  try {
    return new Context(
      "cuda",
      native().openHardware(libraries.cublas, libraries.cufft, libraries.cusolver),
    );
  } catch (error) {
    const { message } = error as Error;
    return /^cannot load libcuda.*No such file/.test(message)
      ? "NVIDIA's driver is not installed"
      : `NVIDIA's driver does not work: ${message}`;
  }
}

function openGpu(): CudaBackend | string {
  const libraries = existsSync(toolkitFile()) ? toolkit() : undefined;
  const context = findGpu(libraries);
  if (typeof context === "string") {
    return context;
  }
  if (libraries === undefined || libraries.cublas.length === 0) {
    return "NVIDIA's libraries have not been fetched for this GPU; run `npx warpbook setup`";
  }
  try {
    return backendFor(context);
  } catch (error) {
    return (error as Error).message;
  }
}

/** The GPU's back end, or why there is none. */
export function gpuOrReason(): CudaBackend | string {
  hardware ??= openGpu();
  return selected.get("cuda") ?? hardware;
}

export function gpuBackend(): CudaBackend {
  const found = gpuOrReason();
  if (typeof found === "string") {
    throw new CudaError(
      `the device "cuda" is not available: ${found}. The device "sim" needs no GPU.`,
    );
  }
  return found;
}

/** Those that are in use. */
export function openCudaBackends(): CudaBackend[] {
  return [simulated, hardware, ...others].filter((backend) => backend instanceof CudaBackend);
}

/** The device with this ordinal, of the same kind as `backend`. */
export function siblingOf(backend: CudaBackend, ordinal: number): CudaBackend {
  const open = openCudaBackends().find(
    ({ name, context }) => name === backend.name && context.device === ordinal,
  );
  return open ?? others[others.push(backendFor(backend.context.sibling(ordinal))) - 1];
}

export function selectBackend(backend: CudaBackend): void {
  selected.set(backend.name, backend);
}

registerBackend("cuda", { open: gpuBackend, isPreferred: () => typeof gpuOrReason() !== "string" });
registerBackend("sim", { open: simulatorBackend });
