// Times one array workload in a fresh session beside a fresh NumPy, taking turns.
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { Session } from "../dist/kernel-server/session.js";
import { PYTHON } from "../dist/kernelspec/dependencies.js";
import { median, runCell, TURNS, watchPeak } from "./measure.js";

/** Lets the other side's threads stop spinning. */
const PAUSE = 150;

function startPeer() {
  const child = spawn(PYTHON, [fileURLToPath(new URL("peer.py", import.meta.url))], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const call = async (...request) => {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    return JSON.parse((await lines.next()).value);
  };
  return { child, call };
}

function setupCell(inputs, program, folder) {
  const loads = Object.entries(inputs).map(
    ([name, dtype]) =>
      `const ${name} = np.load(\`\${folder}/${name}.npy\`) as NDArray<"${dtype}">;`,
  );
  return `const folder = ${JSON.stringify(folder)};
    ${loads.join("\n")}
    function work() { ${program} }
    np.savez(folder + "/results", ...work());`;
}

const TIMED_CELL = `await new Promise((done) => setTimeout(done, ${PAUSE}));
  { const start = performance.now(); np.sync(...work()); console.log(String(performance.now() - start)) }`;

export async function measureArrays({ name, data, cell, python, tolerance = 1e-10 }) {
  const folder = mkdtempSync(join(tmpdir(), "warpbook-bench-"));
  const session = new Session();
  const peer = startPeer();
  try {
    await runCell(
      session,
      setupCell(await peer.call("prepare", data, python, folder), cell, folder),
    );
    const difference = Number(await peer.call("difference", folder));
    if (!(difference <= tolerance)) {
      throw new Error(`${name}: the results differ by ${difference}`);
    }
    // The collection clears away the copies made to pass the data around.
    const pid = await runCell(session, "np.memory(); console.log(String(process.pid))");
    await runCell(session, TIMED_CELL);
    const peaks = [pid, peer.child.pid].map(watchPeak);
    const ours = [];
    const theirs = [];
    for (let turn = 0; turn < TURNS; turn++) {
      ours.push(Number(await runCell(session, TIMED_CELL)));
      await setTimeout(PAUSE);
      theirs.push(await peer.call("milliseconds"));
    }
    return { ours: median(ours), theirs: median(theirs), peaks: peaks.map((read) => read()) };
  } finally {
    peer.child.kill();
    await session.close();
    rmSync(folder, { recursive: true });
  }
}
