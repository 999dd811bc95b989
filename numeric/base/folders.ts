/** The folders that Warpbook uses. */
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";

export function packageFolder(): string {
  return dirname(createRequire(import.meta.url).resolve("warpbook/package.json"));
}

/** For what can be fetched or compiled again. */
export function cacheFolder(): string {
  const { WARPBOOK_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(WARPBOOK_CACHE || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "warpbook"));
}
