// Times every public function in a cell, beside NumPy or SciPy, at three sizes.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Session } from "../../dist/kernel-server/session.js";
import { geometricMean, printHeader, printRow, runCell } from "../measure.js";
import { NUMPY, startPeer } from "../peers.js";
import { allCalls } from "./calls.js";

const SIZES = { "10²": 1e2, "10⁴": 1e4, "10⁶": 1e6 };
/** For each call, size and side, in milliseconds. */
const BUDGET = 40;
/** Calls under this share of NumPy's speed are listed. */
const CLIFF = 1 / 3;
/** Their values are not fixed, or depend on how often they were called. */
const UNCOMPARED = /random|empty|\.at\(|\.eig/;

/** The same method as `measure` in peer.py. */
const MEASURE = `
  function checksum(result: any): number {
    const first = Array.isArray(result) ? result[0] : result;
    return Array.isArray(first) ? checksum(first) : first == null ? 0 : Number(np.nansum(np.abs(np.asarray(first, "complex128"))));
  }
  function isView(result: any): boolean {
    return Array.isArray(result) ? result.every(isView) : result instanceof np.ndarray && Object.values<any>(inputs).includes(result.base ?? result);
  }
  function compute(result: any): void {
    if (result instanceof np.ndarray) np.sync(result);
    else if (Array.isArray(result)) result.forEach(compute);
  }
  function measure(work: () => any, isCompared: boolean): void {
    const end = performance.now() + ${BUDGET}, first = work();
    // A view has nothing to compute, and the call that would ask takes longer than making one.
    const isWork = !isView(first);
    let best = Infinity;
    for (let count = 1, batches = 0; batches < 2 || performance.now() < end; batches++) {
      const start = performance.now();
      for (let turn = 0; turn < count; turn++) {
        const result = work();
        if (n >= 4096 && isWork) compute(result);
      }
      const elapsed = performance.now() - start;
      best = Math.min(best, elapsed / count);
      count *= elapsed < ${BUDGET / 16} ? 2 : 1;
    }
    console.log(JSON.stringify([1000 * best, String(isCompared ? checksum(first) : 0)]));
  }`;

/** The microseconds of each call, ours and NumPy's. */
async function measureAt(size, calls) {
  const folder = mkdtempSync(join(tmpdir(), "warpbook-bench-"));
  const session = new Session();
  const peer = startPeer(NUMPY, new URL("peer.py", import.meta.url));
  try {
    const names = await peer.call("make_inputs", size, folder);
    await runCell(
      session,
      `const inputs = np.load(${JSON.stringify(join(folder, "inputs.npz"))});
       const n = ${size}, side = ${Math.sqrt(size)}, { ${names} } = inputs as Record<string, NDArray>;
       ${MEASURE}`,
    );
    // The first arrays of each size wait for the system's pages, which no later call does.
    await runCell(session, "for (let turn = 0; turn < 8; turn++) measure(() => x + y, false)");
    const rows = [];
    for (const call of calls) {
      const isCompared = !UNCOMPARED.test(call);
      const cell = `// @ts-ignore\nmeasure(() => ${call}, ${isCompared})`;
      const [ours, got] = JSON.parse(await runCell(session, cell));
      const [theirs, wanted] = await peer.call("measure", call, BUDGET);
      if (isCompared && !(Math.abs(got - wanted) <= 1e-6 * wanted + 1e-9 || /inf/.test(wanted))) {
        throw new Error(`${call} on ${size} elements sums to ${got}, and to ${wanted} in NumPy`);
      }
      rows.push({ ours, theirs, ratio: theirs / ours });
    }
    return rows;
  } finally {
    peer.child.kill("SIGKILL");
    await session.close();
    rmSync(folder, { recursive: true });
  }
}

export async function printSweep(isChosen) {
  const calls = allCalls().filter(isChosen);
  const results = [];
  for (const size of calls.length > 0 ? Object.values(SIZES) : []) {
    results.push(await measureAt(size, calls));
  }
  if (results.length === 0) {
    return;
  }
  printHeader(`Sweep of ${calls.length} calls, over NumPy`, ...Object.keys(SIZES));
  const ratios = results.map((rows) => rows.map(({ ratio }) => ratio));
  printRow("Geometric mean", ...ratios.map((all) => `${geometricMean(all).toFixed(2)}×`));
  printRow("Calls under a third", ...ratios.map((all) => all.filter((r) => r < CLIFF).length));
  calls.forEach((call, at) => {
    const rows = results.map((all) => all[at]);
    if (rows.some(({ ratio }) => ratio < CLIFF)) {
      printRow(
        `\`${call}\``,
        ...rows.map(({ ratio, ours }) => `${ratio.toFixed(2)}× (${ours.toFixed(1)} µs)`),
      );
    }
  });
}
