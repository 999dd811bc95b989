/** The folder that tells Jupyter how to start the kernel. */
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./stamps.js";

/** Another command may be reading the file, so it is replaced in one step. */
function replaceFile(path: string, content: string | Buffer): void {
  const temporary = `${path}.${process.pid}`;
  writeFileSync(temporary, content);
  renameSync(temporary, path);
}

/** Writes the kernel's spec under one of Jupyter's data folders, and returns where it is. */
export function writeKernelSpec(dataFolder: string): string {
  const folder = join(dataFolder, "kernels", "warpbook");
  const own = (name: string): Buffer => readFileSync(join(ROOT, "kernelspec", name));
  const argv = [
    process.execPath,
    join(ROOT, "dist", "kernel-server", "main.js"),
    "{connection_file}",
  ];
  mkdirSync(folder, { recursive: true });
  replaceFile(join(folder, "logo-svg.svg"), own("logo-svg.svg"));
  replaceFile(
    join(folder, "kernel.json"),
    JSON.stringify({ argv, ...JSON.parse(String(own("kernel.json"))) }, null, 2),
  );
  return folder;
}
