// Runs clang-format on the C++ and ruff on the Python. With --fix it rewrites them.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { toolEnvironment } from "../../dist/kernelspec/setup/environment.js";

const fix = process.argv.includes("--fix");
const sources = ["native", "bench", "test"].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => /\.(?:h|cpp|cuh|cu)$/.test(path))
    .map((path) => `${folder}/${path}`),
);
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
