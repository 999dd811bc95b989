/** Comms that the kernel has opened, such as those of widgets. */
import { publishOutput } from "./execute.js";
import { type Handler, text } from "./request.js";
import type { Fields } from "./wire.js";

export const commInfo: Handler = ({ kernel, content }) => {
  const open = [...kernel.session.comms].filter(
    ([, target]) => (content.target_name ?? target) === target,
  );
  return { comms: Object.fromEntries(open.map(([id, target]) => [id, { target_name: target }])) };
};

/** A front end has no targets to open, and the protocol answers an unknown one by closing. */
export const openComm: Handler = ({ content, publish }) => {
  publish("comm_close", { comm_id: text(content, "comm_id"), data: {} });
  return undefined;
};

export const messageComm: Handler = async ({ kernel, content, publish }) => {
  const data =
    typeof content.data === "object" && content.data !== null ? (content.data as Fields) : {};
  await kernel.session.deliver(text(content, "comm_id"), data, (output) =>
    publishOutput(publish, output, kernel.executionCount),
  );
  return undefined;
};

export const closeComm: Handler = async ({ kernel, content }) => {
  await kernel.session.deliver(text(content, "comm_id"), null, () => {});
  return undefined;
};
