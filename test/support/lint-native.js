// Runs clang-format on the C++ and ruff on the Python. With --fix it rewrites them.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { toolEnvironment } from "../../dist/kernelspec/setup.js";

const fix = process.argv.includes("--fix");
const sources = readdirSync("native", { recursive: true })
  .filter((path) => /\.(?:h|cpp|cuh|cu)$/.test(path))
  .map((path) => `native/${path}`);
const commands = [
  ["clang-format", ...(fix ? ["-i"] : ["--dry-run", "--Werror"]), ...sources],
  ["ruff", "format", ...(fix ? [] : ["--check"])],
  ["ruff", "check"],
];
for (const [command, ...parameters] of commands) {
  const { status, error } = spawnSync(command, parameters, {
    env: toolEnvironment(),
    stdio: "inherit",
  });
  if (status !== 0) {
    console.error(`${command} failed`, error?.message ?? "");
    process.exitCode = 1;
  }
}
