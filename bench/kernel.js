// The kernel's start and round trip, beside ipykernel's. kernel.py does the timing.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { PYTHON } from "../dist/kernelspec/setup/dependencies.js";
import { toolEnvironment } from "../dist/kernelspec/setup/environment.js";

const ROWS = [
  "start to kernel_info",
  "start to the result of 1 + 1",
  "start to a first array",
  "a one-line cell, about the 10th",
  "a one-line cell, about the 300th",
];

export function measureKernel() {
  const script = fileURLToPath(new URL("kernel.py", import.meta.url));
  const options = { env: toolEnvironment(), stdio: "pipe" };
  const { warpbook, python3 } = JSON.parse(execFileSync(PYTHON, [script], options));
  return ROWS.map((name, at) => ({ name, ours: warpbook[at], theirs: python3[at] }));
}
