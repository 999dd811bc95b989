#!/usr/bin/env node
// The `warpbook` command. In a fresh clone nothing is installed or compiled yet, so this file is
// plain JavaScript with no dependencies. It prepares both, then hands over to cli.ts.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fingerprint, isCurrent, markCurrent, ROOT, withLock } from "./stamps.js";

const SOURCES = ["numeric", "display", "kernel-server", "kernelspec", "tsconfig.json"];

/**
 * @param {string} what
 * @param {string} command
 * @param {string[]} parameters
 */
function run(what, command, parameters) {
  console.error(`warpbook: ${what}`);
  const { status, error } = spawnSync(command, parameters, { cwd: ROOT, stdio: ["ignore", 2, 2] });
  if (status !== 0) {
    throw new Error(`${what} failed${error ? `: ${error.message}` : ""}`);
  }
}

function prepareCheckout() {
  const packages = fingerprint(["package-lock.json"]);
  const packagesStamp = join(ROOT, "node_modules", ".warpbook-stamp");
  if (!isCurrent(packagesStamp, packages)) {
    run("installing the npm packages", "npm", [
      "ci",
      "--ignore-scripts",
      "--include=dev",
      "--no-audit",
      "--no-fund",
    ]);
    markCurrent(packagesStamp, packages);
  }
  const sources = fingerprint([...SOURCES, "package-lock.json"]);
  const sourcesStamp = join(ROOT, "dist", ".stamp");
  if (!isCurrent(sourcesStamp, sources)) {
    rmSync(sourcesStamp, { force: true });
    run("compiling the TypeScript", process.execPath, [
      join(ROOT, "node_modules/typescript/bin/tsc"),
    ]);
    markCurrent(sourcesStamp, sources);
  }
}

try {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 17)) {
    throw new Error(`Node 20.17 or later is needed, and this is ${process.version}`);
  }
  if (existsSync(join(ROOT, "package-lock.json"))) {
    await withLock(join(ROOT, "build", "checkout.lock"), prepareCheckout);
  }
  const { main } = await import(new URL("../dist/kernelspec/cli.js", import.meta.url).href);
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  console.error(`warpbook: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
