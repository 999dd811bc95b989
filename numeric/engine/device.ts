/** Which back end runs the operations. */

import { cpuBackend } from "../backends/cpu/backend.js";
import { gpuBackend, gpuOrReason, simulatorBackend } from "../backends/cuda/devices.js";
import { describe, ValueError } from "../base/errors.js";
import type { Backend, DeviceName } from "./backend.js";
import { withSetting } from "./undo.js";

let current: Backend | undefined;
/** Set while library code works where an array is, rather than where the user has chosen. */
const visit: { backend: Backend | null } = { backend: null };

export function openBackend(name: unknown): Backend {
  switch (name) {
    case "cpu":
      return cpuBackend();
    case "cuda":
      return gpuBackend();
    case "sim":
      return simulatorBackend();
    default:
      throw new ValueError(`unknown device ${describe(name)}; expected "cpu", "cuda" or "sim"`);
  }
}

export function currentBackend(): Backend {
  current ??= openBackend(
    process.env.WARPBOOK_DEVICE || (typeof gpuOrReason() === "string" ? "cpu" : "cuda"),
  );
  return visit.backend ?? current;
}

/** Runs `work` on `backend`. It must compute whatever it wants computed there. */
export function onBackend<T>(backend: Backend, work: () => T): T {
  return withSetting(visit, "backend", backend, work);
}

export function hasBackend(): boolean {
  return current !== undefined;
}

export function setBackend(backend: Backend): void {
  current = backend;
}

/**
 * The device on which operations run.
 * @example np.device() // "cpu"
 */
export function device(): DeviceName {
  return currentBackend().name;
}
