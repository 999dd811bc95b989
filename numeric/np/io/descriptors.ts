import { closeSync, openSync } from "node:fs";
import { withUndo } from "../../engine/undo.js";

/** Lends an open file to `work`, and closes it even after an interrupt. */
export function withDescriptor<T>(
  path: string,
  flags: string,
  work: (file: number) => T,
  mode?: number,
): T {
  let file: number | null = null;
  return withUndo(
    () => {
      if (file !== null) {
        closeSync(file);
        file = null;
      }
    },
    () => {
      file = openSync(path, flags, mode);
      return work(file);
    },
  );
}
