/** The process that holds the language worker where its reading of files must be confined too. */

import { startThread } from "./thread.js";

const worker = startThread();
worker.on("message", (answer) => process.send?.(answer));
process.on("message", (call) => worker.postMessage(call));
process.on("disconnect", () => process.exit());
