/** Writes errors as a front end shows them, for the server, the compiler and the evaluator alike. */
import type { Failure } from "./evaluator/messages.js";

/** What ends a line in JavaScript. */
export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

/** An error's message may quote data of any size. */
const MOST_MESSAGE_CHARACTERS = 2 ** 20;

export function failureOf(name: string, text: string, frames: readonly string[] = []): Failure {
  const message =
    text.length > MOST_MESSAGE_CHARACTERS ? `${text.slice(0, MOST_MESSAGE_CHARACTERS)}…` : text;
  const summary = `\u001b[31m${name}\u001b[0m${message === "" ? "" : `: ${message}`}`;
  return { name, message, traceback: [...frames, summary] };
}

/** For an error of the kernel's own, whose frames would tell the user nothing. */
export function failureFrom(error: unknown): Failure {
  return error instanceof Error
    ? failureOf(error.name, error.message)
    : failureOf("Error", String(error));
}

/** A place in a source, shown as its line between its neighbours. Lines count from 1. */
export function excerpt(name: string, source: string, line: number, within = ""): string {
  const lines = source.split(LINE_BREAK);
  const shown = [line - 1, line, line + 1]
    .filter((number) => number === line || lines[number - 1]?.trim())
    .map((number) => {
      const margin = number === line ? `\u001b[32m--> ${number}\u001b[0m` : `    ${number}`;
      return `${margin} ${(lines[number - 1] ?? "").slice(0, 300)}`;
    });
  const title = `\u001b[36m${name}\u001b[0m, line ${line}${within && `, in ${within}`}`;
  return [title, ...shown, ""].join("\n");
}
