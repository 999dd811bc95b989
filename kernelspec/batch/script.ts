/** Runs a `.ts` file as one cell. */

import { basename, dirname } from "node:path";
import { createInterface, type Interface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import type { Ask, Sink } from "../../kernel-server/sandbox/messages.js";
import { Session, sessionOptions } from "../../kernel-server/session.js";
import { readText } from "../../numeric/io/text.js";

const print: Sink = (output) => {
  if (output.kind === "stream") {
    process[output.name].write(output.text);
  } else if (output.kind === "notice") {
    process.stderr.write(output.text);
  } else if (output.kind === "page") {
    console.log(output.text);
  } else if (output.kind === "display" || output.kind === "result") {
    console.log(output.data["text/plain"]);
  }
};

let reader: { lines: Interface; next: AsyncIterator<string> } | undefined;

const ask: Ask = async (prompt) => {
  process.stdout.write(prompt);
  if (reader === undefined) {
    const lines = createInterface({ input: process.stdin });
    reader = { lines, next: lines[Symbol.asyncIterator]() };
  }
  reader.lines.resume();
  return (await reader.next.next()).value ?? null;
};

/**
 * Like a notebook, a script finds its files and imports beside itself. Resolves to whether it ran.
 */
export async function runScript(path: string, isRestricted: boolean): Promise<boolean> {
  const code = readText(path, null).toString().replace(/^#!.*/, "");
  const start = process.cwd();
  process.chdir(dirname(path));
  const session = new Session(sessionOptions(isRestricted));
  const interrupt = (): void => session.interrupt();
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  const failure =
    (await session.execute(code, basename(path), print, { ask })) ?? (await session.drain(print));
  process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  if (failure !== null) {
    const traceback = failure.traceback.join("\n");
    console.error(process.stderr.isTTY ? traceback : stripVTControlCharacters(traceback));
  }
  reader?.lines.pause();
  await session.close();
  process.chdir(start);
  return failure === null;
}
