// `node test/fuzz/worker.js TARGET SEED CASES`: tries the cases. After each it prints how many it
// has tried, and how many were accepted.
import { writeSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { calls } from "./addon.js";
import { randomFrom } from "./mutate.js";
import { PARSERS } from "./parsers.js";
import { ptx } from "./ptx.js";

// A changed kernel may loop for ever, and a changed grid may be vast.
const WATCH = `const { workerData: [pulse, url] } = require("node:worker_threads");
  import(url).then(({ addon }) => {
    let [seen, stuck] = [-1, 0];
    setInterval(() => {
      seen === pulse[0] && addon().interruptSimulator();
      stuck = seen === pulse[0] ? stuck + 1 : 0;
      addon().interruptArrays(stuck % 5 === 4);
      seen = pulse[0];
    }, 40);
  });`;

const [target, seed, cases] = process.argv.slice(2);
const pulse = new Int32Array(new SharedArrayBuffer(4));
const beat = () => Atomics.add(pulse, 0, 1);
const attempt = { ...PARSERS, ptx, addon: calls }[target](randomFrom(Number(seed)), beat);
if (!(target in PARSERS)) {
  const url = new URL("../../dist/numeric/base/addon.js", import.meta.url).href;
  new Worker(WATCH, { eval: true, workerData: [pulse, url] }).unref();
}
for (let tried = 1, accepted = 0; tried <= Number(cases); tried++) {
  beat();
  accepted += attempt();
  writeSync(1, `\n${tried} ${accepted}\n`);
}
