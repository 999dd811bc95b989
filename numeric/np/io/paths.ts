import { fileURLToPath } from "node:url";
import { describe } from "../../base/errors.js";

export type Path = string | URL;

export function toPath(value: unknown): string {
  if (value instanceof URL) {
    return fileURLToPath(value);
  }
  if (typeof value !== "string" || value === "") {
    throw new TypeError(`a path must be a string that is not empty, not ${describe(value)}`);
  }
  return value;
}

/** The system's error, reworded to name the user's file and no other. */
export function failureTo(action: string, path: string, error: unknown): unknown {
  const { code, message, syscall } = error as NodeJS.ErrnoException;
  return syscall === undefined
    ? error
    : Object.assign(
        new Error(`cannot ${action} ${path}: ${message.replace(/, \w+( '.*)?$/s, "")}`),
        { code },
      );
}
