/** The registry of back ends, and which of them runs the operations. The engine imports none. */

import { describe, ValueError } from "../base/errors.js";
import type { Backend, DeviceName } from "./backend.js";
import { epochal } from "./settings.js";
import { withSetting } from "./undo.js";

export const devices: {
  chosen: Backend | null;
  /** Set while library code works where an array is, rather than where the user has chosen. */
  visited: Backend | null;
} = epochal({ chosen: null, visited: null });

interface Registration {
  /** Throws, with the reason, if the device cannot be had. */
  readonly open: () => Backend;
  /** Whether it should run the operations of a user who has chosen no device. */
  readonly isPreferred?: () => boolean;
}

const registered = new Map<unknown, Registration>();

/** A back end calls this when its module is loaded. */
export function registerBackend(name: DeviceName, registration: Registration): void {
  registered.set(name, registration);
}

export function openBackend(name: unknown): Backend {
  const registration = registered.get(name);
  if (registration === undefined) {
    throw new ValueError(`unknown device ${describe(name)}; expected "cpu", "cuda" or "sim"`);
  }
  return registration.open();
}

function defaultDevice(): unknown {
  return [...registered].find(([, { isPreferred }]) => isPreferred?.())?.[0] ?? "cpu";
}

export function currentBackend(): Backend {
  devices.chosen ??= openBackend(process.env.WARPBOOK_DEVICE || defaultDevice());
  return devices.visited ?? devices.chosen;
}

/** Runs `work` on `backend`. It must compute whatever it wants computed there. */
export function onBackend<T>(backend: Backend, work: () => T): T {
  return withSetting(devices, "visited", backend, work);
}

export function hasBackend(): boolean {
  return devices.chosen !== null;
}

export function setBackend(backend: Backend): void {
  devices.chosen = backend;
}

/**
 * The device on which operations run.
 * @example np.device() // "cpu"
 */
export function device(): DeviceName {
  return currentBackend().name;
}
