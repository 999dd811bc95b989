/** Reads a text file, whatever system saved it. */

import { isUtf8 } from "node:buffer";
import { fstatSync, readFileSync, readSync } from "node:fs";
import { memorySetting } from "../../backends/cpu/settings.js";
import { formatBytes, MEBIBYTE, PIECE_BYTES } from "../../base/bytes.js";
import { describe, ValueError } from "../../base/errors.js";
import { isNone } from "../../engine/arguments.js";
import { withDescriptor } from "./descriptors.js";
import { inflated } from "./inflation.js";
import type { Path } from "./paths.js";
import { failureTo, toPath } from "./paths.js";

const MOST_TEXT_BYTES = 2 ** 31 - 1;
/** Text that unpacks to more than this, and by more than is usual, is measured before it is kept. */
const TRUSTED_BYTES = 64 * MEBIBYTE;
const USUAL_RATIO = 8;
/** Windows-1252 from 0x80 to 0x9f. Some versions of Node decode these as Latin-1. */
const WINDOWS_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The most text that may come from a source whose size is not known beforehand. */
function mostStreamedBytes(): number {
  return Math.min(MOST_TEXT_BYTES, memorySetting());
}

function tooLong(path: string, most: number): Error {
  const memory = `, and here no more than the ${formatBytes(most)} of the memory limit (WARPBOOK_MEMORY_LIMIT)`;
  return new ValueError(
    `${path}, byte ${Math.floor(most)}: a text file can have at most 2 GiB after unpacking${most < MOST_TEXT_BYTES ? memory : ""}`,
  );
}

function storedIn(path: string, file: number): Buffer {
  const { size } = fstatSync(file);
  if (size > MOST_TEXT_BYTES) {
    throw tooLong(path, MOST_TEXT_BYTES);
  }
  if (size > 0) {
    return readFileSync(file);
  }
  // A pipe or a device has no size, and may have no end.
  const most = mostStreamedBytes();
  const buffer = Buffer.allocUnsafe(MEBIBYTE);
  const pieces: Buffer[] = [];
  let length = 0;
  for (let count = readSync(file, buffer); count > 0; count = readSync(file, buffer)) {
    length += count;
    if (length > most) {
      throw tooLong(path, most);
    }
    pieces.push(Buffer.from(buffer.subarray(0, count)));
  }
  return Buffer.concat(pieces);
}

/** A gzip file does not say how long its text is, so a long one is unpacked twice. */
function unpacked(path: string, packed: Buffer): Buffer {
  const pieces = (): Iterable<Buffer> =>
    inflated(
      "gzip",
      [packed],
      (reason) =>
        new ValueError(
          `${path}, byte ${packed.length}: the compressed text is truncated or damaged (${reason})`,
        ),
    );
  const most = mostStreamedBytes();
  const trusted = Math.min(Math.max(TRUSTED_BYTES, USUAL_RATIO * packed.length), most / 2);
  const kept: Buffer[] = [];
  let length = 0;
  for (const piece of pieces()) {
    length += piece.length;
    if (length > most) {
      throw tooLong(path, most);
    }
    if (length <= trusted) {
      kept.push(Buffer.from(piece));
    } else {
      kept.length = 0;
    }
  }
  if (length <= trusted) {
    return Buffer.concat(kept);
  }
  const text = Buffer.allocUnsafe(length);
  let done = 0;
  for (const piece of pieces()) {
    done += piece.copy(text, done);
  }
  return text;
}

function contentOf(path: string): Buffer {
  try {
    const content = withDescriptor(path, "r", (file) => storedIn(path, file));
    return content[0] === 0x1f && content[1] === 0x8b ? unpacked(path, content) : content;
  } catch (error) {
    throw failureTo("read", path, error);
  }
}

/** A byte-order mark decides, then the caller, and then the bytes themselves. */
function encodingOf(content: Buffer, asked: unknown): string {
  const mark = content.toString("hex", 0, 3);
  const marked = mark.startsWith("fffe")
    ? "utf-16le"
    : mark.startsWith("feff")
      ? "utf-16be"
      : mark === "efbbbf"
        ? "utf-8"
        : undefined;
  try {
    const chosen = isNone(asked)
      ? undefined
      : new TextDecoder(String(asked).replace(/-sig$/, "").replace("latin-1", "latin1")).encoding;
    const wide = /^(?:[^\0]\0){2}/.test(content.toString("latin1", 0, 4))
      ? "utf-16le"
      : /^(?:\0[^\0]){2}/.test(content.toString("latin1", 0, 4))
        ? "utf-16be"
        : undefined;
    return marked ?? chosen ?? wide ?? (isUtf8(content) ? "utf-8" : "windows-1252");
  } catch {
    throw new ValueError(`unknown encoding ${describe(asked)}`);
  }
}

/** Decodes a piece at a time, because a string holds at most 512 MiB. */
function* decoded(content: Buffer, encoding: string): Generator<string> {
  const decoder = new TextDecoder(encoding);
  for (let start = 0; start < content.length; start += PIECE_BYTES) {
    const piece = content.subarray(start, start + PIECE_BYTES);
    yield encoding === "windows-1252"
      ? piece
          .toString("latin1")
          .replace(/[\x80-\x9f]/g, (character) => WINDOWS_EXTRAS[character.charCodeAt(0) - 0x80])
      : decoder.decode(piece, { stream: start + PIECE_BYTES < content.length });
  }
}

/** The text as UTF-8 without a byte-order mark. A gzip file is unpacked. */
export function readText(path: string, asked: unknown): Buffer {
  const content = contentOf(path);
  const encoding = encodingOf(content, asked);
  if (encoding === "utf-8") {
    return content.subarray(content.toString("hex", 0, 3) === "efbbbf" ? 3 : 0);
  }
  if (encoding.startsWith("utf-16") && content.length % 2 === 1) {
    throw new ValueError(
      `${path}, byte ${content.length}: the UTF-16 text ends in the middle of a character`,
    );
  }
  return Buffer.concat(Array.from(decoded(content, encoding), (text) => Buffer.from(text)));
}

export function* linesIn(text: Buffer): Generator<string> {
  let rest = "";
  for (const piece of decoded(text, "utf-8")) {
    // A final carriage return may be half of a line ending, so it waits for the next piece.
    const lines = (rest + piece).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? "";
    yield* lines;
  }
  if (rest !== "") {
    yield rest.replace(/\r$/, "");
  }
}

/** Where the text goes on after `count` lines from `start`. */
export function afterLines(text: Buffer, count: number, start = 0): number {
  let at = start;
  for (let left = count; left > 0 && at < text.length; at++) {
    left -= Number(text[at] === 10 || (text[at] === 13 && text[at + 1] !== 10));
  }
  return at;
}

export type TextSource = Path | readonly string[];

/** A file, or a list of lines, and what to call it in errors. */
export function openText(
  caller: string,
  source: unknown,
  encoding: unknown,
): { name: string; text: Buffer } {
  if (Array.isArray(source) && source.every((line) => typeof line === "string")) {
    return {
      name: "the text",
      text: Buffer.from(source.map((line) => line.replace(/\r?\n$/, "")).join("\n")),
    };
  }
  if (typeof source !== "string" && !(source instanceof URL)) {
    throw new TypeError(`${caller}() takes a path or a list of lines, not ${describe(source)}`);
  }
  return { name: toPath(source), text: readText(toPath(source), encoding) };
}
