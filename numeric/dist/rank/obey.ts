/** Carries out one command. A failure goes into the reply, and never leaves another rank waiting. */

import { inspect, types } from "node:util";
import { synchronize } from "../../backends/cuda/control.js";
import type { Calls, Command, Reply } from "../../backends/ranks/commands.js";
import { addon } from "../../base/addon.js";
import { uint8 } from "../../base/dtype.js";
import type { Work } from "../../engine/trace.js";
import { writeBytes } from "../../engine/transfer.js";
import { allocateArray, nodeOf } from "../../engine/values.js";
import { assign } from "../../engine/write.js";
import { CALLS } from "./calls.js";
import { Exchange } from "./messages.js";
import { mpi } from "./mpi.js";
import { arrayAt, free, keep, pieceOf, temporaries } from "./pieces.js";

/** The calls that a profile shows. */
const SHOWN: Partial<Record<keyof Calls, readonly [Work["kind"], string]>> = {
  launch: ["kernel", "fused kernel"],
  matmul: ["library", "matmul"],
  fft: ["library", "fft"],
  draw: ["kernel", "random numbers"],
  task: ["kernel", "task"],
  load: ["copy", "load"],
  save: ["copy", "save"],
};

function perform<Name extends keyof Calls>(
  name: Name,
  parameter: Calls[Name],
  reply: Reply,
): unknown {
  return CALLS[name](parameter, reply);
}

export function obey(command: Command): Reply {
  const received = performance.now();
  const reply: Reply = { failure: null, value: undefined, steps: [], printed: [] };
  const attempt = <T>(work: () => T): T | null => {
    try {
      return work();
    } catch (error) {
      reply.failure ??= types.isNativeError(error)
        ? { name: String(error.name), message: String(error.message) }
        : { name: "Error", message: inspect(error) };
      return null;
    }
  };
  const note = (kind: Work["kind"], name: string, start: number, bytes = 0): void => {
    reply.steps.push({
      kind,
      name,
      bytes,
      start: start - received,
      milliseconds: performance.now() - start,
    });
  };

  addon().interruptArrays(false);
  const exchange = attempt(() => {
    free(command.frees);
    for (const [id, bytes] of command.allocations) {
      keep(id, allocateArray([bytes], uint8));
    }
    for (const [id, offset, bytes] of command.fills) {
      writeBytes(pieceOf(id), offset, bytes as Uint8Array<ArrayBuffer>);
    }
    return new Exchange(command);
  });
  const hasAnyFailed = command.isCollective && mpi.onAnyRank(exchange === null);
  if (exchange !== null && !hasAnyFailed) {
    attempt(() => {
      if (!exchange.isEmpty) {
        exchange.run();
        note("message", "exchange", received, exchange.sentBytes);
      }
      const copying = performance.now();
      for (const [from, to] of command.copies) {
        assign(arrayAt(to), nodeOf(arrayAt(from)));
      }
      if (command.copies.length > 0) {
        note("copy", "local copy", copying);
      }
      for (const [name, parameter] of command.calls) {
        const start = performance.now();
        reply.value = perform(name, parameter, reply);
        synchronize();
        const shown = SHOWN[name];
        if (shown !== undefined) {
          note(...shown, start);
        }
      }
    });
  }
  attempt(() => free(temporaries()));
  return reply;
}
