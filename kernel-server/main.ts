/** The kernel's entry point. Jupyter starts it with the path of a connection file. */
import { Channels } from "./protocol/channels.js";
import { readConnection } from "./protocol/connection.js";
import { Server } from "./protocol/server.js";
import { Session } from "./session.js";

const PARENT_CHECK_MILLISECONDS = 1000;

const [path] = process.argv.slice(2);
if (path === undefined) {
  console.error("Jupyter starts this program with a connection file. Try `warpbook lab`.");
  process.exit(2);
}

const channels = await Channels.open(readConnection(path));
const session = new Session();
process.on("SIGINT", () => session.interrupt());

// Jupyter sets this variable when it wants the kernel to end with it.
if (process.env.JPY_PARENT_PID !== undefined) {
  const parent = process.ppid;
  setInterval(() => {
    if (process.ppid !== parent) {
      channels.close();
    }
  }, PARENT_CHECK_MILLISECONDS).unref();
}

await new Server(channels, session).serve();
await session.close();
