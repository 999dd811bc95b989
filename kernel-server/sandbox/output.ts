/** The evaluator's way back to the server. */
import { writeSync } from "node:fs";
import { currentCell } from "./attribution.js";
import { EVENT_PIPE, type Event, type Output, type Sink } from "./messages.js";

/** Writes at once and blocks, so that output from a busy loop shows while it runs. */
export function send(event: Event): void {
  const bytes = Buffer.from(`${JSON.stringify(event)}\n`);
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

export function captureStreams(): void {
  for (const name of ["stdout", "stderr"] as const) {
    // Node makes the descriptor non-blocking, and a large write straight to it would then fail.
    (process[name] as { _handle?: { setBlocking(blocks: boolean): void } })._handle?.setBlocking(
      true,
    );
    const decoder = new TextDecoder();
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      const text = typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true });
      if (text !== "") {
        emit({ kind: "stream", name, text });
      }
      const done = rest.at(-1);
      // The console passes a callback with each line. Queueing those would fill the heap in a loop.
      if (typeof done === "function") {
        done(null);
      }
      return true;
    };
  }
}
