import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

/** What must hold on every device: the comparison with NumPy, and the notebooks. */
const ON_EVERY_DEVICE = ["test/numeric/*.test.ts", "test/display/*.test.ts", "test/kernelspec/notebooks.test.ts"];
const CPU_ONLY = ["test/numeric/engine.test.ts"];
const CUDA = ["test/numeric/cuda/*.test.ts"];

function project(name: string, device: string, include: string[], exclude: string[] = []) {
  return {
    test: {
      name,
      include,
      exclude,
      env: { WARPBOOK_DEVICE: device },
      testTimeout: 400_000,
      hookTimeout: 120_000,
      // The tests run the compiled product, as users do.
      server: { deps: { external: [/\/dist\//] } },
    },
  };
}

export default defineConfig({
  test: {
    maxWorkers: Math.min(availableParallelism(), 8),
    projects: [
      project("cpu", "cpu", ["test/**/*.test.ts"], CUDA),
      project("kernels", "sim", CUDA),
      project("sim", "sim", ON_EVERY_DEVICE, CPU_ONLY),
      project("gpu", "cuda", [...ON_EVERY_DEVICE, ...CUDA], CPU_ONLY),
    ],
  },
});
