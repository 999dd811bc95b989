/** As much of the ZIP format, with its 64-bit extension, as `.npz` needs, without holding a whole archive in memory. */

import { constants, crc32, deflateRawSync } from "node:zlib";
import { PIECE_BYTES } from "../../base/bytes.js";
import { describe, ValueError } from "../../base/errors.js";
import type { Write } from "./atomic.js";
import { Bytes } from "./binary.js";
import { inflated } from "./inflation.js";

const SIGNATURES = {
  local: 0x04034b50,
  central: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator: 0x07064b50,
};
/** Stands in a 32-bit field whose value is in the extension. */
const ELSEWHERE = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
/** Deflate cannot shrink anything by more. */
const BEST_RATIO = 1032;
const MOST_INFLATED = 2 ** 32 - 1;

interface Entry {
  readonly name: string;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly position: number;
}

function recordAt(
  bytes: Bytes,
  position: number,
  length: number,
  kind: keyof typeof SIGNATURES,
): Buffer {
  const record = bytes.read(position, length, "a record of the archive");
  if (record.readUInt32LE(0) !== SIGNATURES[kind]) {
    throw bytes.problem(
      position,
      "the archive's directory points at something that is not a record",
    );
  }
  return record;
}

function wide(record: Buffer, at: number): number {
  return Number(record.readBigUInt64LE(at));
}

function directoryOf(bytes: Bytes): [position: number, count: number] {
  const start = Math.max(bytes.size - 22 - 0xffff, 0);
  const found = bytes.peek(start, bytes.size).lastIndexOf("PK\x05\x06");
  if (found < 0) {
    throw bytes.problem(bytes.size, "the archive has no directory at its end; it is truncated");
  }
  const end = recordAt(bytes, start + found, 22, "end");
  if (start + found < 20 || bytes.peek(start + found - 20, 4) !== "PK\x06\x07") {
    return [end.readUInt32LE(16), end.readUInt16LE(10)];
  }
  const end64 = recordAt(
    bytes,
    wide(recordAt(bytes, start + found - 20, 20, "locator"), 8),
    56,
    "end64",
  );
  return [wide(end64, 48), wide(end64, 32)];
}

function* entriesOf(bytes: Bytes): Generator<Entry> {
  let [at, count] = directoryOf(bytes);
  for (; count > 0; count--) {
    const record = recordAt(bytes, at, 46, "central");
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) =>
      record.readUInt16LE(field),
    );
    const name = bytes.read(at + 46, nameLength, "a member's name").toString();
    let extra = bytes.read(at + 46 + nameLength, extraLength, "a member's extension");
    while (extra.length >= 4 && extra.readUInt16LE(0) !== 1) {
      extra = extra.subarray(4 + extra.readUInt16LE(2));
    }
    let next = -4;
    const [size, packedSize, position] = [24, 20, 42].map((field) => {
      const value = record.readUInt32LE(field);
      next += value === ELSEWHERE ? 8 : 0;
      return value === ELSEWHERE && next + 8 <= extra.length ? wide(extra, next) : value;
    });
    const method = record.readUInt16LE(10);
    if (record.readUInt16LE(8) & 1 || (method !== STORED && method !== DEFLATED)) {
      throw bytes.problem(
        at,
        `the member ${describe(name)} is encrypted, or compressed other than by deflate`,
      );
    }
    yield { name, method, checksum: record.readUInt32LE(16), size, packedSize, position };
    at += 46 + nameLength + extraLength + commentLength;
  }
  recordAt(bytes, at, 4, bytes.peek(at, 4) === "PK\x06\x06" ? "end64" : "end");
}

function* stretchOf(bytes: Bytes, start: number, size: number): Generator<Buffer> {
  for (let at = 0; at < size; at += PIECE_BYTES) {
    yield bytes.read(start + at, Math.min(size - at, PIECE_BYTES), "a member");
  }
}

/** A member's content. The piece that completes it comes only once the whole has been checked. */
function* piecesIn(
  bytes: Bytes,
  { name, method, checksum, size, packedSize, position }: Entry,
): Generator<Buffer> {
  const local = recordAt(bytes, position, 30, "local");
  const start = position + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
  const damaged = (how: string): Error =>
    bytes.problem(start, `the member ${describe(name)} ${how}`);
  bytes.need(start, packedSize, `the member ${describe(name)}`);
  if (bytes.read(position + 30, local.readUInt16LE(26), "a member's name").toString() !== name) {
    throw damaged("has another name in its own header");
  }
  if (method === STORED ? size !== packedSize : size > BEST_RATIO * packedSize) {
    throw damaged(`claims to unpack from ${packedSize} bytes to ${size}, which is impossible`);
  }
  if (method === DEFLATED && size > MOST_INFLATED) {
    throw damaged(`unpacks to ${size} bytes, over the 4 GiB that a compressed member may have`);
  }
  const stored = stretchOf(bytes, start, packedSize);
  const pieces =
    method === STORED
      ? stored
      : inflated("raw", stored, (reason) => damaged(`cannot be unpacked: ${reason}`));
  let [found, length] = [0, 0];
  let last = Buffer.alloc(0);
  for (const piece of pieces) {
    length += piece.length;
    if (length > size) {
      throw damaged(`unpacks to more than the ${size} bytes that it claims; it is damaged`);
    }
    if (piece.length > 0) {
      found = crc32(piece, found);
      if (length < size) {
        yield piece;
      } else {
        last = Buffer.from(piece);
      }
    }
  }
  if (found !== checksum || length !== size) {
    throw damaged("does not match its checksum; it is damaged");
  }
  yield last;
}

/** A member is unpacked as it is read. What the caller leaves unread is checked before the next. */
export function* membersOf(bytes: Bytes): Generator<[name: string, content: Bytes]> {
  const entries = [...entriesOf(bytes)];
  if (entries.reduce((total, { packedSize }) => total + packedSize, 0) > bytes.size) {
    throw bytes.problem(directoryOf(bytes)[0], "the members claim more bytes than the archive has");
  }
  for (const entry of entries) {
    const label = `${bytes.name}, member ${describe(entry.name)}`;
    const content = Bytes.ofPieces(label, entry.size, () => piecesIn(bytes, entry));
    yield [entry.name, content];
    if (entry.size === 0) {
      piecesIn(bytes, entry).next();
    } else {
      content.read(entry.size - 1, 1, "a member");
    }
  }
}

type Field = readonly [width: 2 | 4 | 8, value: number];

function packed(...parts: (Field | Buffer)[]): Buffer {
  return Buffer.concat(
    parts.map((part) => {
      if (Buffer.isBuffer(part)) {
        return part;
      }
      const field = Buffer.alloc(8);
      field.writeBigUInt64LE(BigInt(part[1]));
      return field.subarray(0, part[0]);
    }),
  );
}

/** Version 4.5, UTF-8 names, and the date 1980-01-01, so that equal arrays give equal files. */
function headerOf(
  { name, method, checksum, size, packedSize, position }: Entry,
  kind: "local" | "central",
): Buffer {
  const text = Buffer.from(name);
  const sizes: Field[] = [
    [8, size],
    [8, packedSize],
    ...(kind === "central" ? [[8, position] as const] : []),
  ];
  const common = packed(
    [2, 45],
    [2, 0x800],
    [2, method],
    [2, 0],
    [2, 0x21],
    [4, checksum],
    [4, ELSEWHERE],
    [4, ELSEWHERE],
    [2, text.length],
    [2, 4 + 8 * sizes.length],
  );
  const tail = packed(text, [2, 1], [2, 8 * sizes.length], ...sizes);
  return kind === "local"
    ? packed([4, SIGNATURES.local], common, tail)
    : packed([4, SIGNATURES.central], [2, 45], common, Buffer.alloc(10), [4, ELSEWHERE], tail);
}

export function writeZip(
  write: Write,
  members: readonly [name: string, pieces: Iterable<Uint8Array>][],
  compresses: boolean,
): void {
  let written = 0;
  const append = (piece: Uint8Array): void => {
    write(piece);
    written += piece.length;
  };
  const entries = members.map(([name, pieces]) => {
    const entry = {
      name,
      method: compresses ? DEFLATED : STORED,
      checksum: 0,
      size: 0,
      packedSize: 0,
      position: written,
    };
    append(headerOf(entry, "local"));
    const start = written;
    for (const piece of pieces) {
      entry.checksum = crc32(piece, entry.checksum);
      entry.size += piece.length;
      if (compresses && entry.size > MOST_INFLATED) {
        throw new ValueError(
          `${describe(name)} is over the 4 GiB that a compressed member may have; use savez()`,
        );
      }
      append(compresses ? deflateRawSync(piece, { finishFlush: constants.Z_SYNC_FLUSH }) : piece);
    }
    append(compresses ? deflateRawSync("") : Buffer.alloc(0));
    entry.packedSize = written - start;
    write(headerOf(entry, "local"), entry.position);
    return entry;
  });
  const start = written;
  for (const entry of entries) {
    append(headerOf(entry, "central"));
  }
  const [count, length] = [entries.length, written - start];
  if (count > 0) {
    append(
      packed(
        [4, SIGNATURES.end64],
        [8, 44],
        [2, 45],
        [2, 45],
        [8, 0],
        [8, count],
        [8, count],
        [8, length],
        [8, start],
        [4, SIGNATURES.locator],
        [4, 0],
        [8, written],
        [4, 1],
      ),
    );
  }
  const few = Math.min(count, 0xffff);
  append(
    packed(
      [4, SIGNATURES.end],
      [4, 0],
      [2, few],
      [2, few],
      [4, length],
      [4, Math.min(start, ELSEWHERE)],
      [2, 0],
    ),
  );
}
