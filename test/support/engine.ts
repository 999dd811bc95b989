/** The settings under which results must not change. */

import { cpuBackend } from "../../dist/numeric/backends/cpu/backend.js";
import { addon } from "../../dist/numeric/base/addon.js";
import { counters } from "../../dist/numeric/engine/lowering.js";
import { changeSettings, settings } from "../../dist/numeric/engine/settings.js";
import { np } from "../../dist/numeric/index.js";

export const DEVICE = np.device();
/** They matter only on the CPU. */
export const SIMD_LEVELS = addon()
  .simdLevels()
  .slice(0, DEVICE === "cpu" ? undefined : 1);
export const DEFER_SIZE = settings.deferSize;
const USUAL = { ...settings };

/** Runs `work` with some of `simd`, `threads` and the engine's settings changed. A `deferSize` also ends plans and tapes. */
export function withEngine({ simd, threads, ...chosen }, work) {
  const backend = cpuBackend();
  const before = [backend.simdLevel, backend.threads];
  const after = [simd ?? backend.simdLevel, threads ?? backend.threads];
  const changes = String(before) !== String(after);
  const { deferSize: size } = chosen;
  changeSettings({
    ...(size && { operationSize: size, statementSize: size, tapeSize: 0 }),
    ...chosen,
  });
  if (changes) {
    backend.configure(...after);
  }
  try {
    return work();
  } finally {
    changeSettings(USUAL);
    if (changes) {
      backend.configure(...before);
    }
  }
}

/** Each SIMD level as users run it, and once with even the smallest arrays deferred. */
export function underEachEngine(work) {
  for (const simd of SIMD_LEVELS) {
    withEngine({ simd }, () => work(simd));
  }
  withEngine({ deferSize: 1 }, () => work("all deferred"));
}

export function countKernels(work) {
  const before = counters.kernels;
  work();
  return counters.kernels - before;
}
