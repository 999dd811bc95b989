import { randomUUID } from "node:crypto";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe } from "../core/errors.js";

/** The file is either as it was or wholly new, whatever happens meanwhile. */
export function writeAtomically(path: unknown, content: string | Uint8Array): void {
  if (typeof path !== "string" || path === "") {
    throw new TypeError(`a path must be a string that is not empty, not ${describe(path)}`);
  }
  const draft = join(dirname(path), `.warpbook-${randomUUID()}`);
  try {
    writeFileSync(draft, content);
    renameSync(draft, path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== "ENOTDIR") {
      rmSync(draft, { force: true });
    }
    throw Object.assign(new Error(`cannot write ${path}: ${message.replace(/, \w+ '.*/s, "")}`), {
      code,
    });
  }
}
