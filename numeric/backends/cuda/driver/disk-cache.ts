/**
 * Compiled kernels on disk. An entry is a checksum and a serialised value, renamed into place once
 * whole. A damaged entry or a folder that cannot be written only costs a compilation.
 */
import { createHash, randomUUID } from "node:crypto";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimes,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";

const CHECKSUM_BYTES = 32;

function checksum(content: Uint8Array | string): Buffer {
  return createHash("sha256").update(content).digest();
}

export class DiskCache<Value> {
  readonly #folder: string;
  readonly #limit: number;
  /** Bytes written since the folder was last measured. */
  #written = 0;

  constructor(folder: string, limit: number) {
    this.#folder = folder;
    this.#limit = limit;
  }

  #path(key: string): string {
    return join(this.#folder, checksum(key).toString("hex"));
  }

  get(key: string): Value | undefined {
    try {
      const path = this.#path(key);
      const file = readFileSync(path);
      const content = file.subarray(CHECKSUM_BYTES);
      if (checksum(content).equals(file.subarray(0, CHECKSUM_BYTES))) {
        // It is only a hint for pruning, and a confined process may not give it.
        utimes(path, new Date(), new Date(), () => {});
        return deserialize(content) as Value;
      }
    } catch {
      // It is not there, or cannot be read.
    }
    return undefined;
  }

  set(key: string, value: Value): void {
    const content = serialize(value);
    const draft = join(this.#folder, `draft-${randomUUID()}`);
    try {
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      writeFileSync(draft, Buffer.concat([checksum(content), content]));
      renameSync(draft, this.#path(key));
      // Measuring takes as long as a compilation, so a process does it at random, about once for
      // each sixteenth of the limit that it and all others write.
      this.#written += content.length;
      if (Math.random() * this.#limit < 16 * content.length || this.#written > this.#limit / 8) {
        this.#prune();
      }
    } catch {
      // The disk is full or read-only. Pruning clears away any draft.
    }
  }

  /** Removes the entries that were used longest ago, leaving room for those still to come. */
  #prune(): void {
    this.#written = 0;
    const entries = readdirSync(this.#folder).flatMap((name) => {
      const path = join(this.#folder, name);
      const status = statSync(path, { throwIfNoEntry: false });
      return status === undefined ? [] : [{ path, size: status.size, used: status.mtimeMs }];
    });
    let total = 0;
    for (const { path, size } of entries.sort((a, b) => b.used - a.used)) {
      total += size;
      if (total > 0.75 * this.#limit) {
        rmSync(path, { force: true });
      }
    }
  }
}
