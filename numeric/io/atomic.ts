import { randomUUID } from "node:crypto";
import {
  closeSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { failureTo, toPath } from "./paths.js";

/** Appends to the file, or with a position writes over what is there. */
export type Write = (content: string | Uint8Array, position?: number) => void;

function fill(file: number, content: string | Uint8Array | ((write: Write) => void)): void {
  const write: Write = (piece, position) => {
    const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
    for (let done = 0; done < bytes.length; ) {
      done += writeSync(
        file,
        bytes,
        done,
        bytes.length - done,
        position === undefined ? null : position + done,
      );
    }
  };
  try {
    if (typeof content === "function") {
      content(write);
    } else {
      write(content);
    }
  } finally {
    closeSync(file);
  }
}

/**
 * The file is either as it was or wholly new, whatever happens to the process meanwhile. It keeps
 * its permissions, and a link keeps pointing at it.
 */
export function writeAtomically(
  target: unknown,
  content: string | Uint8Array | ((write: Write) => void),
): void {
  const path = toPath(target);
  let draft: string | undefined;
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old !== undefined && !old.isFile()) {
      // A device or a pipe must not be replaced by a file.
      fill(openSync(path, "w"), content);
      return;
    }
    const real = old === undefined ? path : realpathSync(path);
    const name = join(dirname(real), `.warpbook-${randomUUID()}`);
    const file = openSync(name, "wx", old?.mode);
    draft = name;
    fill(file, content);
    renameSync(draft, real);
  } catch (error) {
    if (draft !== undefined) {
      rmSync(draft, { force: true });
    }
    throw failureTo("write", path, error);
  }
}
