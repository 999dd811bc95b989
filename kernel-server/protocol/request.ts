/** What a handler is given, and checked access to a request's fields. */

import type { Ask } from "../evaluator/messages.js";
import type { Session } from "../session.js";
import type { InputHistory } from "./history.js";
import type { Fields } from "./wire.js";

export interface Responder {
  /** False if the kernel could not start. Asking for the session then throws the reason. */
  readonly hasSession: boolean;
  readonly session: Session;
  readonly history: InputHistory;
  executionCount: number;
  /** Answers the execute requests that are already waiting with "aborted". */
  abortQueued(): void;
  /** Exits once the current request has been answered. */
  shutDown(): void;
}

export interface Request {
  readonly kernel: Responder;
  readonly content: Fields;
  readonly buffers: readonly Buffer[];
  /** Asks the client that made this request. */
  readonly ask: Ask;
  /** Sends on IOPub, with this request as the parent. */
  publish(type: string, content: Fields, metadata?: Fields, buffers?: readonly Buffer[]): void;
}

/** Returns the content of the reply, if the message has one. The status is "ok" unless given. */
export type Handler = (request: Request) => Promise<Fields | undefined> | Fields | undefined;

export function text(content: Fields, key: string): string {
  const value = content[key];
  if (typeof value !== "string") {
    throw new TypeError(`the request's ${key} must be a string`);
  }
  return value;
}

export function flag(content: Fields, key: string, fallback: boolean): boolean {
  const value = content[key];
  return typeof value === "boolean" ? value : fallback;
}
