/** Which back end runs the operations. */
import { cpuBackend } from "../cpu/backend.js";
import type { Backend, DeviceName } from "./backend.js";
import { CudaError, describe, ValueError } from "./errors.js";

let current: Backend | undefined;

function open(name: unknown): Backend {
  if (name === "cpu") {
    return cpuBackend();
  }
  if (name === "cuda" || name === "sim") {
    throw new CudaError(`the device "${name}" is not available: this version has only "cpu"`);
  }
  throw new ValueError(`unknown device ${describe(name)}; expected "cpu", "cuda" or "sim"`);
}

export function currentBackend(): Backend {
  current ??= open(process.env.WARPBOOK_DEVICE || "cpu");
  return current;
}

/**
 * Chooses where operations run from now on. A device that is missing is an error.
 * @example np.use("cpu")
 */
export function use(name: DeviceName): void {
  current = open(name);
}

/**
 * The device on which operations run.
 * @example np.device() // "cpu"
 */
export function device(): DeviceName {
  return currentBackend().name;
}
