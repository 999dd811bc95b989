/** Runs other programs. Arguments never pass through a shell. */
import { type SpawnOptions, spawn, spawnSync } from "node:child_process";
import { constants } from "node:os";

const SHOWN_ON_FAILURE = 4000;

/** What a short command prints, or null if it is missing or fails. */
export function outputOf(
  command: string,
  parameters: readonly string[],
  input?: string,
): string | null {
  const { status, stdout } = spawnSync(command, parameters, { encoding: "utf8", input });
  return status === 0 ? stdout.trim() : null;
}

/** Runs a step of the set-up. Its output goes to `onLine`, and into the error if it fails. */
export function runQuietly(
  command: string,
  parameters: readonly string[],
  options: SpawnOptions & { onLine?: (line: string) => void } = {},
): Promise<void> {
  const child = spawn(command, parameters, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text: string) => {
      output = (output + text).slice(-SHOWN_ON_FAILURE);
      for (const line of text.split("\n")) {
        options.onLine?.(line);
      }
    });
  }
  return new Promise((resolve, reject) => {
    child
      .on("error", reject)
      .on("close", (status) =>
        status === 0
          ? resolve()
          : reject(new Error(`${[command, ...parameters].join(" ")} failed:\n${output}`)),
      );
  });
}

/** Gives the terminal to a program, and resolves to its exit code. */
export function runInForeground(
  command: string,
  parameters: readonly string[],
  options: SpawnOptions,
): Promise<number> {
  const child = spawn(command, parameters, { ...options, stdio: "inherit" });
  // Ctrl-C reaches the child by itself, and it may want to ask before it stops.
  const [ignore, forward] = [() => {}, () => child.kill("SIGTERM")];
  process.on("SIGINT", ignore).on("SIGTERM", forward);
  return new Promise<number>((resolve, reject) => {
    child
      .on("error", reject)
      .on("close", (status, signal) =>
        resolve(signal ? 128 + constants.signals[signal] : (status ?? 1)),
      );
  }).finally(() => process.off("SIGINT", ignore).off("SIGTERM", forward));
}
