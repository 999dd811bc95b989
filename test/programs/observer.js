// Imported by the cells under test. Apart from choosing an executor, it uses only what any notebook can.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { changeSettings } from "../../dist/numeric/engine/settings.js";
import { EXECUTORS } from "./executors.js";

changeSettings(EXECUTORS[process.env.EXECUTOR ?? "usual"]);

/** For each width of float: the array type, and the bits of the highest word of an infinity. */
const FLOATS = {
  2: [Uint16Array, 0x7c00],
  4: [Uint32Array, 0x7f800000],
  8: [Uint32Array, 0x7ff00000],
};

/** IEEE 754 leaves a NaN's sign and payload open, so each becomes all ones. */
function withOneNaN(bytes, width) {
  const [Words, infinity] = FLOATS[width];
  const words = new Words(bytes.buffer);
  const step = width / Words.BYTES_PER_ELEMENT;
  const unsigned = width === 2 ? 0x7fff : 0x7fffffff;
  for (let low = 0; low < words.length; low += step) {
    const high = words[low + step - 1] & unsigned;
    if (high > infinity || (high === infinity && step > 1 && words[low] !== 0)) {
      words.fill(-1, low, low + step);
    }
  }
  return bytes;
}

/** As in running.py. */
function contentsOf(value) {
  if (value instanceof Error) {
    return [value.name, new Uint8Array()];
  }
  if (value?.shape?.length > 0) {
    const { name, kind, itemsize } = value.dtype;
    const width = { f: itemsize, c: itemsize / 2 }[kind];
    const bytes = value.tobytes();
    return [`${name} [${value.shape.join(", ")}]`, width ? withOneNaN(bytes, width) : bytes];
  }
  const parts = value?.re === undefined ? [value] : [value.re, value.im];
  return typeof parts[0] === "number"
    ? ["float64 scalar", withOneNaN(new Uint8Array(Float64Array.from(parts).buffer), 8)]
    : [String(value), new Uint8Array()];
}

let seen = {};
let current;

/** Several programs share a cell. This says whose turn it is. */
export function turnTo(program, isDetailed) {
  seen[program] ??= [];
  current = { list: seen[program], isDetailed };
}

export function see(value) {
  const [kind, bytes] = contentsOf(value);
  const data = current.isDetailed ? Buffer.from(bytes) : createHash("sha1").update(bytes).digest();
  current.list.push({ kind, data: data.toString("base64") });
}

/** A file, since a cell's output has a limit. */
export function handOver(path) {
  writeFileSync(path, JSON.stringify(seen));
  seen = {};
}
