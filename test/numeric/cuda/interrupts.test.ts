/** A time limit on a script stops it as an interrupt does, past every `finally` block. */
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { valueFor } from "../../../dist/numeric/backends/cuda/driver/native.js";
import { currentBackend } from "../../../dist/numeric/engine/device.js";
import { cuda, np } from "../../../dist/numeric/index.js";
import { recoverEngine } from "../../../dist/numeric/np/control.js";

function usedOnDevice() {
  np.memory();
  cuda.synchronize();
  const { driver } = currentBackend().context;
  return driver.cuMemPoolGetAttribute(
    driver.cuDeviceGetDefaultMemPool(0),
    valueFor("CU_MEMPOOL_ATTR_USED_MEM_CURRENT"),
  );
}

test("an interrupted sort gives its scratch memory back", () => {
  const a = np.arange(2 ** 15, 0, -1);
  expect(np.sort(a).get(0)).toBe(1);
  const before = usedOnDevice();
  const { context } = currentBackend();
  let hasLaunched = false;
  context.launch = () => {
    hasLaunched = true;
    for (;;) {}
  };
  while (!hasLaunched) {
    expect(() => runInNewContext("np.sort(a)", { np, a }, { timeout: 100 })).toThrow(/timed out/);
    recoverEngine();
  }
  delete context.launch;
  expect(usedOnDevice()).toBeLessThanOrEqual(before);
  expect(np.sort(a).get(0)).toBe(1);
});
