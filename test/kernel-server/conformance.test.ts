import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { PYTHON } from "../../dist/kernelspec/setup/dependencies.js";
import { toolEnvironment } from "../../dist/kernelspec/setup/environment.js";
import { scratchFolder } from "../support/folders.ts";
import { isolated } from "../support/jupyter.ts";

const [folder, settings] = [scratchFolder(), scratchFolder()];

test.each([
  ["warpbook", [], 14],
  ["warpbook-restricted", ["Protocol"], 12],
])("%s passes jupyter_kernel_test, with nothing skipped", (KERNEL, chosen, count) => {
  const { stderr } = spawnSync(
    PYTHON,
    [fileURLToPath(new URL("conformance.py", import.meta.url)), ...chosen],
    {
      cwd: folder,
      env: { ...toolEnvironment(), ...isolated(settings), KERNEL },
      encoding: "utf8",
      timeout: 200_000,
    },
  );
  expect(stderr).toMatch(new RegExp(`Ran ${count} tests in .*\\n\\nOK\\n`));
});
