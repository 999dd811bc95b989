// The machine's memory bandwidth, as bandwidth.cpp measures it.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findCompiler } from "../dist/kernelspec/setup/prerequisites.js";

/** In bytes per second: for work that only reads, and for work that also writes. */
export function measureBandwidth() {
  const folder = mkdtempSync(join(tmpdir(), "warpbook-bench-"));
  try {
    const source = fileURLToPath(new URL("bandwidth.cpp", import.meta.url));
    const program = join(folder, "bandwidth");
    const flags = ["-std=c++20", "-O3", "-march=native", "-pthread"];
    execFileSync(findCompiler().command, [...flags, source, "-o", program]);
    const [reading, mixed] = String(execFileSync(program)).split(" ").map(Number);
    return { reading, mixed };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
