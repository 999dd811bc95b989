// `node test/fuzz/worker.js TARGET SEED CASES`: tries the cases, and prints how many were accepted.
import { Worker } from "node:worker_threads";
import { calls } from "./addon.js";
import { randomFrom } from "./mutate.js";
import { PARSERS } from "./parsers.js";
import { ptx } from "./ptx.js";

const [target, seed, cases] = process.argv.slice(2);
const begun = new Int32Array(new SharedArrayBuffer(4));

// A changed kernel may loop for ever, and a changed shape may be vast. Both can be interrupted.
const WATCH = `const { workerData: [begun, url] } = require("node:worker_threads");
  import(url).then(({ addon }) => {
    let seen = -1;
    setInterval(() => {
      const isStuck = seen === begun[0];
      seen = begun[0];
      addon().interruptArrays(isStuck && Math.random() < 0.5);
      isStuck && addon().interruptSimulator();
    }, 200);
  });`;

const attempt = { ...PARSERS, ptx, addon: calls }[target](randomFrom(Number(seed)));
if (!(target in PARSERS)) {
  const url = new URL("../../dist/numeric/cpu/addon.js", import.meta.url).href;
  new Worker(WATCH, { eval: true, workerData: [begun, url] }).unref();
}
let accepted = 0;
while (Atomics.add(begun, 0, 1) < Number(cases)) {
  accepted += attempt();
}
console.log(accepted);
