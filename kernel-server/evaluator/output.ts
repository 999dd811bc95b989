/** The evaluator's way back to the server. */
import { writeSync } from "node:fs";
import { currentCell } from "./attribution.js";
import { EVENT_PIPE, type Event, MOST_CHARACTERS, type Output, type Sink } from "./messages.js";

/** Long text goes in pieces of about this length, so that it has no limit. */
const PIECE_CHARACTERS = 2 ** 20;

/** The least that a value takes as JSON, which is found without copying its strings. */
function textLength(value: unknown, depth = 0): number {
  if (typeof value === "string") {
    return value.length;
  }
  return typeof value === "object" && value !== null && depth < 8
    ? Object.values(value).reduce((total: number, part) => total + textLength(part, depth + 1), 0)
    : 0;
}

function tooLarge(): Error {
  return new RangeError(
    "an output can have at most 400 MiB; show a part of it, or save it in a file",
  );
}

/** Runs work that makes an output. Should that outgrow a string, the error names our limit. */
export function withinOutputLimit<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const isTooLong =
      error instanceof Error &&
      /^(?:Invalid string length|Cannot create a string longer)/.test(error.message);
    throw isTooLong ? tooLarge() : error;
  }
}

function lineOf(event: Event): string {
  const line =
    textLength(event) > MOST_CHARACTERS ? null : withinOutputLimit(() => JSON.stringify(event));
  if (line === null || line.length > MOST_CHARACTERS) {
    throw tooLarge();
  }
  return line;
}

/** Writes at once and blocks, so that output from a busy loop shows while it runs. */
export function send(event: Event): void {
  // The first line break ends whatever an interrupt has left half written.
  const bytes = Buffer.from(`\n${lineOf(event)}\n`);
  for (let written = 0; written < bytes.length; ) {
    written += writeSync(EVENT_PIPE, bytes, written);
  }
}

export function emitDirectly(output: Output): void {
  send({ type: "output", cell: currentCell().id, output });
}

/** While a widget's function runs, its output goes to the widget. */
export const diversion: { sink: Sink | null } = { sink: null };

export function emit(output: Output): void {
  (diversion.sink ?? emitDirectly)(output);
}

function emitText(name: "stdout" | "stderr", text: string): void {
  for (let start = 0; start < text.length; ) {
    const last = start + PIECE_CHARACTERS;
    // A character past U+FFFF takes two places, which stay together.
    const end = last + ((text.codePointAt(last) ?? 0) > 0xffff ? 2 : 1);
    emit({ kind: "stream", name, text: text.slice(start, end) });
    start = end;
  }
}

export function captureStreams(): void {
  for (const name of ["stdout", "stderr"] as const) {
    // Node makes the descriptor non-blocking, and a large write straight to it would then fail.
    (process[name] as { _handle?: { setBlocking(blocks: boolean): void } })._handle?.setBlocking(
      true,
    );
    // The console listens for errors during each write, and an interrupt leaves its listener there.
    process[name].setMaxListeners(0);
    const decoder = new TextDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      emitText(name, typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true }));
      const done = rest.at(-1);
      // The console passes a callback with each line. Queueing those would fill the heap in a loop.
      if (typeof done === "function") {
        done(null);
      }
      return true;
    };
  }
}
