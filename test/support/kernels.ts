/** What the tests of users' kernels share. */
import { readFileSync } from "node:fs";
import { expect, vi } from "vitest";
import { cuda } from "../../dist/numeric/index.js";

export const ONE_THREAD = { grid: 1, block: 1 };
export const ONE_WARP = { grid: 1, block: 32 };

export const named = (name, message = /(?:)/) =>
  expect.objectContaining({ name, message: expect.stringMatching(message) });

/** A failure with the driver's name for it. */
export const coded = (code, message = /(?:)/) =>
  expect.objectContaining({ code: `CUDA_ERROR_${code}`, message: expect.stringMatching(message) });

export function classroom() {
  return cuda.compile(
    readFileSync(new URL("../numeric/cuda/classroom.cu", import.meta.url), "utf8"),
  );
}

/** Launches a kernel in which `check` must find nothing. */
export function launchCorrect(kernel, configuration, ...values) {
  expect(kernel.check(configuration, ...values).problems).toEqual([]);
  kernel.launch(configuration, ...values);
}

/** What the simulator prints during `work`. */
export function printedBy(work) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  try {
    work();
    return write.mock.calls.map(([text]) => text).join("");
  } finally {
    write.mockRestore();
  }
}
