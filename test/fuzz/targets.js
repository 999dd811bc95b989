import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** How many cases each target gets in one process, which takes a few seconds. */
export const CASES = { slices: 5000, einsum: 3000, npy: 5000, wire: 5000, ptx: 500, addon: 25 };

const WORKER = fileURLToPath(new URL("worker.js", import.meta.url));

/**
 * How many cases were `tried` and `accepted`. Throws on a wrong error, a crash or a hang. Only a call
 * into the addon may take long, since a changed count can ask for years of valid work.
 */
export function fuzz(target, seed) {
  const parameters = [WORKER, target, seed, CASES[target]];
  const { status, signal, error, stdout, stderr } = spawnSync(process.execPath, parameters, {
    encoding: "utf8",
    env: { ...process.env, WARPBOOK_DEVICE: "cpu", WARPBOOK_MEMORY_LIMIT: String(2 ** 28) },
    timeout: target === "addon" ? 15_000 : 90_000,
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0 && !(target === "addon" && error?.code === "ETIMEDOUT")) {
    const what = `node ${parameters.join(" ")} ended with ${signal ?? status}`;
    throw new Error(`${what}\n${stderr.slice(0, 3000)}`);
  }
  const [tried, accepted] = (stdout.match(/^\d+ \d+$/gm)?.at(-1) ?? "0 0").split(" ").map(Number);
  return { tried, accepted };
}
