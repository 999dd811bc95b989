/** Reads a text file as lines, whatever system saved it. */
import { readFileSync } from "node:fs";
import { describe, ValueError } from "../core/errors.js";

/** UTF-8 unless the file begins with UTF-16's mark. Bytes that are invalid become U+FFFD. */
function decoderFor(bytes: Uint8Array, encoding: unknown): InstanceType<typeof TextDecoder> {
  const mark = bytes[0] * 256 + bytes[1];
  const marked = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : undefined;
  try {
    return new TextDecoder(marked ?? String(encoding ?? "utf-8"));
  } catch {
    throw new ValueError(`unknown encoding ${describe(encoding)}`);
  }
}

/** The lines of a file, decoded a piece at a time because a string holds at most 512 MiB. */
export function* linesOf(path: string | URL, encoding: unknown): Generator<string> {
  const piece = 2 ** 22;
  const bytes = readFileSync(path);
  const decoder = decoderFor(bytes, encoding);
  let rest = "";
  for (let start = 0; start < bytes.length; start += piece) {
    const stream = start + piece < bytes.length;
    const text = rest + decoder.decode(bytes.subarray(start, start + piece), { stream });
    // A final carriage return may be half of a line ending, so it waits for the next piece.
    const lines = text.split(stream ? /\r\n|\n|\r(?!$)/ : /\r\n|\n|\r/);
    rest = lines.pop() ?? "";
    yield* lines;
  }
  if (rest !== "") {
    yield rest;
  }
}
