/** What the kernel does for each type of message. */

import { createRequire } from "node:module";
import type { RequestChannel } from "./channels.js";
import { closeComm, commInfo, messageComm, openComm } from "./comms.js";
import { complete, inspect, isComplete } from "./editor.js";
import { execute } from "./execute.js";
import { flag, type Handler } from "./request.js";
import { PROTOCOL_VERSION } from "./wire.js";

const manifest: { version: string; dependencies: { typescript: string } } = createRequire(
  import.meta.url,
)("warpbook/package.json");

const kernelInfo: Handler = () => ({
  protocol_version: PROTOCOL_VERSION,
  implementation: "warpbook",
  implementation_version: manifest.version,
  language_info: {
    name: "typescript",
    version: manifest.dependencies.typescript,
    mimetype: "text/typescript",
    file_extension: ".ts",
    pygments_lexer: "typescript",
    codemirror_mode: "typescript",
  },
  banner: `Warpbook ${manifest.version}: array numerics in TypeScript, on Node ${process.versions.node}`,
  help_links: [],
  debugger: false,
});

const shutdown: Handler = ({ kernel, content }) => {
  kernel.shutDown();
  return { restart: flag(content, "restart", false) };
};

const interrupt: Handler = ({ kernel }) => {
  kernel.session.interrupt();
  return {};
};

export const HANDLERS: Record<RequestChannel, ReadonlyMap<string, Handler>> = {
  shell: new Map([
    ["kernel_info_request", kernelInfo],
    ["execute_request", execute],
    ["complete_request", complete],
    ["inspect_request", inspect],
    ["is_complete_request", isComplete],
    ["history_request", () => ({ history: [] })],
    ["comm_info_request", commInfo],
    ["comm_open", openComm],
    ["comm_msg", messageComm],
    ["comm_close", closeComm],
    ["shutdown_request", shutdown],
  ]),
  control: new Map([
    ["kernel_info_request", kernelInfo],
    ["interrupt_request", interrupt],
    ["shutdown_request", shutdown],
  ]),
};
