/** Runs cells in a real session, with its evaluator process but without sockets. */
import { readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { afterAll } from "vitest";
import { Session } from "../../dist/kernel-server/session.js";
import { scratchFolder } from "./folders.ts";

export function startSession(makeOptions = () => ({})) {
  const folder = scratchFolder();
  process.chdir(folder);
  const session = new Session(makeOptions());
  afterAll(() => session.close());
  let count = 0;

  /** The record keeps filling if the cell prints later. */
  async function run(code, onOutput = () => {}) {
    const record = {
      stdout: "",
      stderr: "",
      displays: [],
      outputs: [],
      result: undefined,
      error: undefined,
      traceback: "",
    };
    const failure = await session.execute(code, `In[${++count}]`, (output) => {
      if (output.kind === "stream") {
        record[output.name] += output.text;
      } else if (output.kind === "display") {
        record.displays.push(output.data);
      } else if (output.kind === "result") {
        record.result = output.data["text/plain"];
      }
      record.outputs.push(output);
      onOutput(output);
    });
    record.error = failure === null ? undefined : `${failure.name}: ${failure.message}`;
    record.traceback = stripVTControlCharacters(failure?.traceback.join("\n") ?? "");
    return record;
  }

  /** The last value of cells separated by ⟶, none of which may fail or warn. */
  async function lastValue(cells) {
    let last: string | undefined;
    for (const code of cells.split("⟶")) {
      const { result, error, stderr, traceback } = await run(code);
      if (error !== undefined || stderr !== "") {
        throw new Error(`${code}\n${stderr}${traceback}`);
      }
      last = result;
    }
    return last;
  }

  return { session, folder, run, lastValue };
}

/** A process that has ended but has not been collected does not count. */
export function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
