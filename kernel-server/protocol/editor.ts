/** Completion and inspection. Jupyter counts code points, and JavaScript UTF-16 units. */
import { completion, inspection } from "../assistance.js";
import { type Request, text } from "./request.js";
import type { Fields } from "./wire.js";

function place(content: Fields): [code: string, position: number] {
  const code = text(content, "code");
  const cursor = typeof content.cursor_pos === "number" ? content.cursor_pos : code.length;
  return [code, [...code].slice(0, Math.max(cursor, 0)).join("").length];
}

export async function complete({ kernel, content }: Request): Promise<Fields> {
  const [code, position] = place(content);
  const { matches, kinds, details, start } = await completion(kernel.session, code, position);
  const [cursor_start, cursor_end] = [start, position].map((at) => [...code.slice(0, at)].length);
  const types = matches.map((text, at) => ({
    text,
    type: kinds[at],
    signature: details[at] ?? "",
    start: cursor_start,
    end: cursor_end,
  }));
  return { matches, cursor_start, cursor_end, metadata: { _jupyter_types_experimental: types } };
}

export async function inspect({ kernel, content }: Request): Promise<Fields> {
  const help = await inspection(kernel.session, ...place(content));
  return { found: help !== null, data: help === null ? {} : { "text/plain": help }, metadata: {} };
}

export async function isComplete({ kernel, content }: Request): Promise<Fields> {
  const status = await kernel.session.language.call("completeness", text(content, "code"));
  return status === "incomplete" ? { status, indent: "" } : { status };
}
