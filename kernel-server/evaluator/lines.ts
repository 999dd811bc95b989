import type { Readable } from "node:stream";
import { MOST_CHARACTERS } from "./messages.js";

/** Calls `take` with each line that is not empty, or with null once a line is too long to hold. */
export function readLines(stream: Readable, take: (line: string | null) => void): void {
  let start = "";
  stream
    .setEncoding("utf8")
    .on("error", () => {})
    .on("data", (text: string) => {
      const lines = text.split("\n");
      lines[0] = start + lines[0];
      start = lines.pop() ?? "";
      for (const line of lines.filter((whole) => whole !== "")) {
        take(line);
      }
      if (start.length > MOST_CHARACTERS) {
        start = "";
        take(null);
      }
    });
}
