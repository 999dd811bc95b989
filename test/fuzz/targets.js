import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** How many cases each target gets in one process, which takes a few seconds. */
export const CASES = { slices: 5000, einsum: 3000, npy: 5000, wire: 5000, ptx: 500, addon: 40 };

const WORKER = fileURLToPath(new URL("worker.js", import.meta.url));

/** The number of cases that were accepted. Throws on a wrong error, a crash or a hang. */
export function fuzz(target, seed) {
  const parameters = [WORKER, target, seed, CASES[target]];
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, parameters, {
    encoding: "utf8",
    env: { ...process.env, WARPBOOK_DEVICE: "cpu", WARPBOOK_MEMORY_LIMIT: String(2 ** 28) },
    timeout: 90_000,
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) {
    const what = `node ${parameters.join(" ")} ended with ${signal ?? status}`;
    throw new Error(`${what}\n${stderr.slice(0, 3000)}`);
  }
  return Number(stdout.trim().split("\n").at(-1));
}
