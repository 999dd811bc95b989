/** Jupyter's wire format: routing frames, a delimiter, a signature and four JSON frames. */
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";

export const PROTOCOL_VERSION = "5.5";
const DELIMITER = Buffer.from("<IDS|MSG>");
/** How many signatures are remembered to refuse a replayed message. */
const MOST_REMEMBERED = 2 ** 16;
const MOST_DEPTH = 500;

export type Fields = Record<string, unknown>;
export type Header = Fields & { msg_id: string; msg_type: string };

export interface Message {
  readonly routing: readonly Buffer[];
  readonly header: Header;
  readonly content: Fields;
  readonly buffers: readonly Buffer[];
}

/** A reply holds its request's header, and JSON.stringify recurses. */
function checkDepth(value: object): void {
  let level = [value];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth === MOST_DEPTH) {
      throw new Error(`a frame is nested more than ${MOST_DEPTH} deep`);
    }
    level = level
      .flatMap(Object.values)
      .filter((inner) => typeof inner === "object" && inner !== null);
  }
}

function parseFields(frame: Buffer): Fields {
  const value: unknown = JSON.parse(frame.toString("utf8"));
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new Error("a frame is not a JSON object");
  }
  checkDepth(value);
  return value as Fields;
}

export class Wire {
  readonly #key: string;
  readonly #algorithm: string;
  readonly #session = randomUUID();
  readonly #seen = new Set<string>();

  /** An empty key turns signing off, as the protocol says. */
  constructor(key: string, scheme: string) {
    this.#key = key;
    this.#algorithm = scheme.replace(/^hmac-/, "");
    this.#sign([]); // fails now if the scheme is unknown
  }

  #sign(frames: readonly (Buffer | string)[]): string {
    if (this.#key === "") {
      return "";
    }
    const hmac = createHmac(this.#algorithm, this.#key);
    for (const frame of frames) {
      hmac.update(frame);
    }
    return hmac.digest("hex");
  }

  #verify(signature: Buffer, frames: readonly Buffer[]): void {
    const expected = this.#sign(frames);
    if (
      signature.length !== expected.length ||
      !timingSafeEqual(signature, Buffer.from(expected))
    ) {
      throw new Error("the signature is wrong");
    }
    if (this.#seen.has(expected)) {
      throw new Error("the message was sent before");
    }
    this.#seen.add(expected);
    if (this.#seen.size > MOST_REMEMBERED) {
      const [oldest] = this.#seen;
      this.#seen.delete(oldest);
    }
  }

  /** Throws if the message is malformed or not properly signed. */
  decode(frames: readonly Buffer[]): Message {
    const start = frames.findIndex((frame) => frame.equals(DELIMITER));
    if (start < 0 || frames.length < start + 6) {
      throw new Error("frames are missing");
    }
    const parts = frames.slice(start + 2, start + 6);
    if (this.#key !== "") {
      this.#verify(frames[start + 1], parts);
    }
    const header = parseFields(parts[0]);
    if (typeof header.msg_id !== "string" || typeof header.msg_type !== "string") {
      throw new Error("the header lacks msg_id or msg_type");
    }
    return {
      routing: frames.slice(0, start),
      header: header as Header,
      content: parseFields(parts[3]),
      buffers: frames.slice(start + 6),
    };
  }

  encode(
    routing: readonly (Buffer | string)[],
    type: string,
    parent: Fields,
    content: Fields,
    metadata: Fields = {},
  ): (Buffer | string)[] {
    const header = {
      msg_id: randomUUID(),
      msg_type: type,
      session: this.#session,
      username: "warpbook",
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    // Half a surrogate pair is valid JSON, but Python cannot save it in a notebook.
    const wellFormed = (_: string, value: unknown): unknown =>
      typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
    const parts = [header, parent, metadata, content].map((fields) =>
      JSON.stringify(fields, wellFormed),
    );
    return [...routing, DELIMITER, this.#sign(parts), ...parts];
  }
}
