/** The thread behind link.ts. It owns mpiexec, and a ZeroMQ socket to rank 0 in a private folder. */

import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { workerData } from "node:worker_threads";
import { Pair } from "zeromq";
import type { LinkSettings, News, Order } from "./link.js";

const KEPT_OUTPUT = 2000;
const PATIENCE_MILLISECONDS = 1500;
/**
 * Becomes the launcher, and leaves behind a process that ends it when our pipe closes, which happens however we die.
 */
const KEEPER = 'exec 3<&0; (read -r _; kill $$) <&3 >/dev/null 2>&1 & exec "$@" </dev/null 3<&-';

const { launcher, parameters, variables, port, posted }: LinkSettings = workerData;

function tell(news: News): void {
  port.postMessage(news);
  Atomics.add(posted, 0, 1);
  Atomics.notify(posted, 0);
}

// A socket's path has room for about 100 bytes.
const folder = mkdtempSync(join(tmpdir().length > 60 ? "/tmp" : tmpdir(), "warpbook-"));
const removeFolder = (): void => rmSync(folder, { recursive: true, force: true });
const address = `ipc://${join(folder, "ranks")}`;
const socket = new Pair({ linger: 0 });
await socket.bind(address);

const child = spawn("/bin/sh", ["-c", KEEPER, "sh", launcher, ...parameters, address], {
  env: variables,
  detached: true,
});
let output = "";
for (const stream of [child.stdout, child.stderr]) {
  stream.setEncoding("utf8").on("data", (text: string) => {
    output = (output + text).slice(-KEPT_OUTPUT);
  });
}

function end(how: string): void {
  removeFolder();
  const said = output
    .replace(/^[=-]{20,}$/gm, "")
    .replace(/\n+/g, "\n")
    .trim();
  socket.close();
  // The process may exit as soon as it is told, so the socket gets a turn to finish closing.
  setTimeout(() => {
    tell({ ended: said === "" ? how : `${how}, saying:\n${said}` });
    port.close();
  }, 5);
}

child.on("error", ({ message }) => end(message));
child.on("exit", (code, signal) => {
  child.stdin.destroy();
  setTimeout(
    end,
    20,
    `a rank died or could not start, and mpiexec ${signal ? `was killed by ${signal}` : `exited with code ${code}`}`,
  );
});

let serial = 0;
let isBusy = true;

port.on("message", (order: Order) => {
  if (order === "interrupt") {
    child.kill("SIGUSR1");
  } else if (order === "stop") {
    // Idle ranks take an empty message as the sign to finish.
    if (!isBusy) {
      socket.send("").catch(() => {});
    }
    setTimeout(() => child.kill("SIGTERM"), isBusy ? 0 : PATIENCE_MILLISECONDS).unref();
    setTimeout(() => child.kill("SIGKILL"), 2 * PATIENCE_MILLISECONDS).unref();
  } else {
    serial = order.serial;
    isBusy = true;
    socket.send(order.frames).catch(() => child.kill("SIGTERM"));
  }
});

for await (const frames of socket) {
  if (serial === 0) {
    removeFolder();
  }
  isBusy = false;
  tell({ serial, frames });
}
