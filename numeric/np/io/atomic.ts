import { randomUUID } from "node:crypto";
import {
  existsSync,
  fchmodSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { withUndo } from "../../engine/undo.js";
import { withDescriptor } from "./descriptors.js";
import { failureTo, toPath } from "./paths.js";

/** Appends to the file, or with a position writes over what is there. */
export type Write = (content: string | Uint8Array, position?: number) => void;

/** A function is also told the path of the draft that it writes, if there is one. */
type Content = string | Uint8Array | ((write: Write, draft: string | null) => void);

export function writerOf(file: number): Write {
  return (piece, position) => {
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
}

function fill(file: number, content: Content, draft: string | null = null): void {
  const write = writerOf(file);
  if (typeof content === "function") {
    content(write, draft);
  } else {
    write(content);
  }
}

/** Where a file that does not exist yet belongs: a link may be waiting for it. */
function placeFor(path: string): string {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
    ? placeFor(resolve(realpathSync(dirname(path)), readlinkSync(path)))
    : path;
}

/** The mode that a file is opened with loses the bits of the umask. */
function restoreMode(file: number, mode: number): void {
  try {
    fchmodSync(file, mode & 0o777);
  } catch {
    // Some file systems have no modes.
  }
}

/**
 * The file is either as it was or wholly new, whatever happens to the process meanwhile. It keeps
 * its permissions, and a link keeps pointing at it.
 */
export function writeAtomically(target: unknown, content: Content): void {
  const path = toPath(target);
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old !== undefined && !old.isFile()) {
      // A device or a pipe must not be replaced by a file.
      withDescriptor(path, "w", (file) => fill(file, content));
      return;
    }
    const real = old === undefined ? placeFor(path) : realpathSync(path);
    const draft = join(dirname(real), `.warpbook-${randomUUID()}`);
    const fillDraft = (file: number): void => {
      if (old !== undefined) {
        restoreMode(file, old.mode);
      }
      fill(file, content, draft);
    };
    withUndo(
      () => existsSync(draft) && rmSync(draft),
      () => {
        withDescriptor(draft, "wx", fillDraft, old?.mode);
        renameSync(draft, real);
      },
    );
  } catch (error) {
    throw failureTo("write", path, error);
  }
}
