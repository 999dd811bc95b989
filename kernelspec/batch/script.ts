/** Runs a `.ts` file as one cell. */

import { basename, dirname } from "node:path";
import { createInterface, type Interface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import type { Ask, Sink } from "../../kernel-server/evaluator/messages.js";
import { Session, sessionOptions } from "../../kernel-server/session.js";
import { readText } from "../../numeric/np/io/text.js";

function printBundle(data: Record<string, unknown>): void {
  const text = data["text/plain"] ?? `<${Object.keys(data).join(", ")}>`;
  // An empty one only holds the place of what is still being rendered.
  if (text !== "") {
    console.log(text);
  }
}

/** A terminal cannot replace an output, so each one's last update comes before the next output. */
const updates = new Map<string | undefined, Record<string, unknown>>();

function printUpdates(): void {
  updates.forEach(printBundle);
  updates.clear();
}

const print: Sink = (output) => {
  if (output.kind === "update") {
    updates.set(output.id, output.data);
    return;
  }
  printUpdates();
  if (output.kind === "stream") {
    process[output.name].write(output.text);
  } else if (output.kind === "notice") {
    process.stderr.write(output.text);
  } else if (output.kind === "page") {
    console.log(output.text);
  } else if (output.kind === "display" || output.kind === "result") {
    printBundle(output.data);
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

async function runCell(code: string, name: string, isRestricted: boolean): Promise<boolean> {
  const session = new Session(sessionOptions(isRestricted));
  const interrupt = (): void => session.interrupt();
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  const failure =
    (await session.execute(code, name, print, { ask })) ?? (await session.drain(print));
  process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  printUpdates();
  const { exitCode } = session;
  if (exitCode === null && failure !== null) {
    const traceback = failure.traceback.join("\n");
    console.error(process.stderr.isTTY ? traceback : stripVTControlCharacters(traceback));
  } else if (exitCode !== 0) {
    console.error(`${name} exited with code ${exitCode}`);
  }
  reader?.lines.pause();
  await session.close();
  return exitCode === 0;
}

/**
 * Like a notebook, a script finds its files and imports beside itself. Resolves to whether it ran.
 */
export async function runScript(path: string, isRestricted: boolean): Promise<boolean> {
  const code = readText(path, null).toString().replace(/^#!.*/, "");
  const start = process.cwd();
  process.chdir(dirname(path));
  try {
    return await runCell(code, basename(path), isRestricted);
  } finally {
    process.chdir(start);
  }
}
