/** The connection file, in which Jupyter says where to listen and how to sign. */
import { readFileSync } from "node:fs";

const CHANNELS = ["shell", "control", "stdin", "iopub", "hb"] as const;
export type ChannelName = (typeof CHANNELS)[number];

export interface Connection {
  readonly key: string;
  readonly scheme: string;
  readonly addresses: Readonly<Record<ChannelName, string>>;
}

export function readConnection(path: string): Connection {
  const fields: Record<string, unknown> = JSON.parse(readFileSync(path, "utf8"));
  const { transport = "tcp", ip, key, signature_scheme: scheme = "hmac-sha256" } = fields;
  if (typeof ip !== "string" || typeof key !== "string" || typeof scheme !== "string") {
    throw new Error(`the connection file ${path} needs ip, key and signature_scheme as strings`);
  }
  const entries = CHANNELS.map((channel) => {
    const port = fields[`${channel}_port`];
    if (!Number.isInteger(port)) {
      throw new Error(`the connection file ${path} lacks ${channel}_port`);
    }
    return [channel, transport === "ipc" ? `ipc://${ip}-${port}` : `${transport}://${ip}:${port}`];
  });
  return { key, scheme, addresses: Object.fromEntries(entries) };
}
