import type { DeviceName } from "./backend.js";
import { currentBackend, hasBackend, openBackend, setBackend } from "./device.js";
import { materializeLive } from "./scheduler.js";

/**
 * Chooses where operations run from now on. Arrays move there when they are next used.
 * A device that is missing is an error.
 * @example np.use("sim")
 */
export function use(name: DeviceName): void {
  const backend = openBackend(name);
  if (hasBackend() && backend !== currentBackend()) {
    // Deferred work belongs to the device that was chosen when it was asked for.
    materializeLive();
  }
  setBackend(backend);
}
