// What all benchmarks share.
import { existsSync, readFileSync, writeFileSync } from "node:fs";

export const TURNS = 7;

export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** Runs a cell, and returns what it printed. */
export async function runCell(session, code) {
  const printed = { stdout: "", stderr: "" };
  const failure = await session.execute(code, "benchmark", (output) => {
    if (output.kind === "stream") {
      printed[output.name] += output.text;
    }
  });
  if (failure !== null || printed.stderr !== "") {
    throw new Error(printed.stderr + (failure?.traceback.join("\n") ?? ""));
  }
  return printed.stdout.trim();
}

function statusMebibytes(pid, field) {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  return Math.round(new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1] / 1024);
}

/** NaN on systems other than Linux, as is the peak. */
export function residentMebibytes(pid) {
  return existsSync(`/proc/${pid}`) ? statusMebibytes(pid, "VmRSS") : Number.NaN;
}

/** Starts measuring a process's peak memory, and returns a function that reads it. */
export function watchPeak(pid) {
  if (!existsSync(`/proc/${pid}/clear_refs`)) {
    return () => Number.NaN;
  }
  writeFileSync(`/proc/${pid}/clear_refs`, "5");
  return () => statusMebibytes(pid, "VmHWM");
}

export function printRow(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHeader(...titles) {
  console.log();
  printRow(...titles);
  printRow(...titles.map((_, column) => (column === 0 ? "---" : "---:")));
}
