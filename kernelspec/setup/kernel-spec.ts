/** The folders that tell Jupyter how to start the kernels. */

import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { obstacleToConfinement } from "../../kernel-server/confinement/confinement.js";
import { writeAtomically } from "../../numeric/np/io/atomic.js";
import { ROOT } from "../stamps.js";
import { writeLabExtension } from "./lab-extension.js";

function writeSpec(folder: string, flags: readonly string[], changes: object): string {
  const own = (name: string): Buffer => readFileSync(join(ROOT, "kernelspec", name));
  const argv = [
    process.execPath,
    join(ROOT, "dist", "kernel-server", "main.js"),
    "{connection_file}",
    ...flags,
  ];
  mkdirSync(folder, { recursive: true });
  writeAtomically(join(folder, "logo-svg.svg"), own("logo-svg.svg"));
  writeAtomically(
    join(folder, "kernel.json"),
    JSON.stringify({ argv, ...JSON.parse(String(own("kernel.json"))), ...changes }, null, 2),
  );
  return folder;
}

/**
 * Writes the specs and our JupyterLab extension under one of Jupyter's data folders, and returns
 * where the specs are. The restricted kernel gets one only where it can run.
 */
export function writeKernelSpecs(dataFolder: string): string[] {
  writeLabExtension(dataFolder);
  const plain = writeSpec(join(dataFolder, "kernels", "warpbook"), [], {});
  return obstacleToConfinement() === null
    ? [
        plain,
        writeSpec(`${plain}-restricted`, ["--restricted"], {
          display_name: "Warpbook (restricted)",
        }),
      ]
    : [plain];
}
