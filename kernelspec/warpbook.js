#!/usr/bin/env node
// The `warpbook` command. In a clone it compiles the source first, then hands over to cli.ts.
import { existsSync } from "node:fs";

try {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 17)) {
    throw new Error(`Node 20.17 or later is needed, and this is ${process.version}`);
  }
  if (existsSync(new URL("../tsconfig.json", import.meta.url))) {
    await import("./checkout.js");
  }
  const { main } = await import(new URL("../dist/kernelspec/cli/main.js", import.meta.url).href);
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  console.error(`warpbook: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
