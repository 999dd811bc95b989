/** Where set-up has put NVIDIA's libraries. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CudaError } from "../../../base/errors.js";
import { packageFolder } from "../../../base/folders.js";

/** Each list of libraries ends with the one that is wanted, after those that it needs. */
export interface Toolkit {
  /** The pinned release of NVRTC. */
  readonly version: string;
  readonly nvrtc: readonly string[];
  readonly includes: readonly string[];
  /** Empty unless set-up found a GPU. */
  readonly cublas: readonly string[];
  readonly cufft: readonly string[];
  readonly cusolver: readonly string[];
  /** That GPU's compute capability, such as 86, or 0. */
  readonly architecture: number;
}

export function toolkitFile(): string {
  return join(packageFolder(), "build", "cuda.json");
}

let loaded: Toolkit | undefined;

export function toolkit(): Toolkit {
  if (loaded === undefined && existsSync(toolkitFile())) {
    loaded = JSON.parse(readFileSync(toolkitFile(), "utf8")) as Toolkit;
  }
  if (loaded === undefined) {
    throw new CudaError(
      process.platform === "linux"
        ? "NVIDIA's compiler, NVRTC, is not installed; run `npx warpbook setup`"
        : "CUDA and the simulator need NVIDIA's compiler, NVRTC, which is not made for this system",
    );
  }
  return loaded;
}
