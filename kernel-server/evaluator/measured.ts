/** Runs a cell under `%%time`, `%%timeit` or `%%profile`. */

import {
  Completion,
  formatTime,
  profile,
  SIMULATED_NOTE,
  timeit,
  watchSimulator,
} from "../../numeric/entries/cells.js";
import { currentCell } from "./attribution.js";
import type { Measure } from "./messages.js";
import { peek } from "./variables.js";

/** `run` gives the cell's last value in a list, so that a promise there is not awaited. */
type Run = () => [unknown] | Promise<[unknown]>;

async function time(run: Run): Promise<[unknown]> {
  const usedSimulator = watchSimulator();
  const completion = new Completion();
  try {
    const [start, before] = [performance.now(), process.cpuUsage()];
    const result = await run();
    completion.finish([result, ...declaredValues()]);
    const [elapsed, { user, system }] = [performance.now() - start, process.cpuUsage(before)];
    console.log(
      `Wall time: ${formatTime(elapsed)}; CPU time: ${formatTime((user + system) / 1000)}${usedSimulator() ? `\n${SIMULATED_NOTE}` : ""}`,
    );
    return result;
  } finally {
    completion.stop();
  }
}

/** Gives what the cell should show as its result. */
export async function measured({ name, options }: Measure, run: Run): Promise<[unknown]> {
  if (name === "time") {
    return time(run);
  }
  const all = (): unknown => {
    const result = run();
    return result instanceof Promise
      ? result.then((value) => [value, ...declaredValues()])
      : [result, ...declaredValues()];
  };
  if (name === "timeit") {
    console.log(String(await timeit(all, options)));
    return [undefined];
  }
  return [await profile(all)];
}

/** The arrays that a cell leaves in variables are part of its work. */
function declaredValues(): unknown[] {
  const { declared } = currentCell();
  declared.splice(0, declared.length, ...new Set(declared));
  return declared.map(peek);
}
