import { expect, test } from "vitest";
import { releaseFor } from "../../dist/kernelspec/setup/cuda-setup.js";

test.each([
  [13000, 75, "nvidia-cuda-nvrtc==13"],
  [13020, 120, "nvidia-cuda-nvrtc==13"],
  [13000, 70, "nvidia-cuda-nvrtc-cu12==12"],
  [12040, 89, "nvidia-cuda-nvrtc-cu12==12"],
  [11080, 86, undefined],
  [12000, 37, undefined],
])("a driver for CUDA %i on compute capability %i gets %s", (driver, architecture, expected) => {
  expect(releaseFor({ driver, architecture })?.compiler[0].split(".")[0]).toBe(expected);
});
