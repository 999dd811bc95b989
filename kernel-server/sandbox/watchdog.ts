/**
 * A thread of the evaluator that stays responsive while a cell is busy. It passes commands on,
 * stops a cell that will not yield, and ends the process when the server is gone.
 */

import { Session } from "node:inspector";
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { parentPort, workerData } from "node:worker_threads";
import { native } from "../../numeric/cuda/driver/native.js";
import { COMMAND_PIPE, type Command } from "./messages.js";

/** How long the main thread has to notice an interrupt by itself, as it does when it is waiting. */
const GRACE_MILLISECONDS = 100;

/** Holds the number of the last cell that finished. */
const finished: Int32Array = workerData;

/** Unwinds whatever JavaScript is running, past every `catch` and `finally`, keeping all state. */
function terminateExecution(): Promise<void> {
  const session = new Session();
  session.connectToMainThread();
  return new Promise((resolve) => {
    session.post("Runtime.terminateExecution", () => {
      session.disconnect();
      resolve();
    });
  });
}

let stopping = false;

async function stop(command: Command & { type: "interrupt" }): Promise<void> {
  stopping = true;
  // JavaScript cannot be stopped while it waits for a simulated kernel, and may launch another.
  const cancelling = setInterval(() => {
    if (Atomics.load(finished, 0) < command.cell) {
      native().interruptSimulator();
    }
  }, GRACE_MILLISECONDS / 4);
  for (;;) {
    parentPort?.postMessage(command);
    await new Promise((resolve) => setTimeout(resolve, GRACE_MILLISECONDS));
    if (Atomics.load(finished, 0) >= command.cell) {
      break;
    }
    await terminateExecution();
  }
  clearInterval(cancelling);
  stopping = false;
}

const end = (): boolean => process.kill(process.pid, "SIGKILL");
let wanted: (Command & { type: "interrupt" }) | null = null;

createInterface({ input: new Socket({ fd: COMMAND_PIPE }) })
  .on("line", async (line) => {
    const command: Command = JSON.parse(line);
    if (command.type !== "interrupt") {
      parentPort?.postMessage(command);
      return;
    }
    wanted = command;
    while (wanted !== null && !stopping) {
      const next = wanted;
      wanted = null;
      await stop(next);
    }
  })
  .on("error", end)
  .on("close", end);
