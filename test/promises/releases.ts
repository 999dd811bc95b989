/** Holds this build to every recorded release. CONTRIBUTING.md explains the two promises. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../dist/kernelspec/stamps.js";
import { scratchFolder } from "../support/folders.ts";
import { GUARDS } from "./guards/release.js";

export const RELEASES = join(ROOT, "test/promises/releases");

export function testReleases(guards) {
  process.chdir(scratchFolder());
  const versions = readdirSync(RELEASES).filter((name) => !name.startsWith("."));
  describe.each(versions)("release %s", (version) => {
    test.each(guards)("its %s still work", async (guard) => {
      expect(await GUARDS[guard](ROOT, join(RELEASES, version))).toEqual([]);
    });
  });
}
