/** A rank's entry point. Rank 0 gets a frame for each rank from the notebook, and relays the others through MPI. */

import { existsSync } from "node:fs";
import { hostname } from "node:os";
import { deserialize, serialize } from "node:v8";
import type { Command } from "../../backends/ranks/commands.js";
import { allAxes } from "../../base/shape.js";
import { mpi, rank, ranks, receiveFrames, sendFrames } from "./mpi.js";
import { obey } from "./obey.js";
import { loadSupport } from "./task.js";

async function answer(frame: Uint8Array): Promise<Uint8Array> {
  const command: Command = deserialize(frame);
  for (const [name, parameter] of command.calls) {
    if (name === "task" && parameter.support !== null) {
      await loadSupport(parameter.support);
    }
  }
  return serialize(obey(command));
}

async function lead(address: string): Promise<void> {
  const { Pair } = await import("zeromq");
  const socket = new Pair({ linger: 0 });
  const others = allAxes(ranks).slice(1);
  if (!existsSync(address.replace("ipc://", ""))) {
    throw new Error(
      `rank 0 runs on ${hostname()}, but must run on the notebook's machine; list that host first`,
    );
  }
  socket.connect(address);
  await socket.send("");
  for await (const [own, ...frames] of socket) {
    sendFrames(others, own.length === 0 ? others.map(() => own) : frames);
    if (own.length === 0) {
      return;
    }
    await socket.send([await answer(own), ...receiveFrames(others)]);
  }
}

async function follow(): Promise<void> {
  for (let [frame] = receiveFrames([0]); frame.length > 0; [frame] = receiveFrames([0])) {
    sendFrames([0], [await answer(frame)]);
  }
}

// What a task leaves behind must not end the job.
process.on("unhandledRejection", () => {});
await (rank === 0 ? lead(process.argv[3]) : follow());
mpi.closeMpi();
process.exit(0);
