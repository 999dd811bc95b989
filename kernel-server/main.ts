/** The kernel's entry point. Jupyter starts it with the path of a connection file. */

import { Channels, report } from "./protocol/channels.js";
import { readConnection } from "./protocol/connection.js";
import { Server } from "./protocol/server.js";
import { Session, sessionOptions } from "./session.js";

const PARENT_CHECK_MILLISECONDS = 1000;

/**
 * A kernel that exits shows as "Disconnected", with its reason in a terminal that nobody may see.
 * So one that cannot start stays, and gives the reason for each cell.
 */
function sessionOrReason(path: string, isRestricted: boolean): Session | Error {
  try {
    return new Session(sessionOptions(isRestricted, [path]));
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    report(reason);
    return Object.assign(
      new Error(`${reason}\nNo cell can run until that is mended and the kernel is restarted.`),
      { name: "KernelError" },
    );
  }
}

async function serve(path: string, isRestricted: boolean): Promise<void> {
  const connection = readConnection(path);
  const started = sessionOrReason(path, isRestricted);
  const session = started instanceof Session ? started : null;
  process.on("SIGINT", () => session?.interrupt());
  try {
    const channels = await Channels.open(connection);
    process.on("SIGTERM", () => channels.close());
    // Jupyter sets this variable when it wants the kernel to end with it.
    if (process.env.JPY_PARENT_PID !== undefined) {
      const parent = process.ppid;
      setInterval(
        () => process.ppid === parent || channels.close(),
        PARENT_CHECK_MILLISECONDS,
      ).unref();
    }
    await new Server(channels, started).serve();
  } finally {
    await session?.close();
  }
}

const [path, ...flags] = process.argv.slice(2);
if (path === undefined) {
  console.error("Jupyter starts this program with a connection file. Try `warpbook lab`.");
  process.exit(2);
}
await serve(path, flags.includes("--restricted")).catch((error: Error) => {
  report(error.message);
  process.exit(1);
});
