/** Timing by repetition. */

import { openCudaBackends } from "../backends/cuda/devices.js";
import { describe, ValueError } from "../base/errors.js";
import { bind, toInteger } from "../engine/arguments.js";
import type { DeviceName } from "../engine/backend.js";
import { device } from "../engine/device.js";
import { Completion, following } from "./completion.js";

const MILLISECONDS_A_RUN = 50;
const RUNS = 7;

export function formatTime(milliseconds: number): string {
  const [scale, unit] =
    milliseconds >= 999.5
      ? [1e-3, "s"]
      : milliseconds >= 0.9995
        ? [1, "ms"]
        : milliseconds >= 0.9995e-3
          ? [1e3, "µs"]
          : [1e6, "ns"];
  return `${Number((milliseconds * scale).toPrecision(3))} ${unit}`;
}

/** Gives a function that tells whether the simulator has been given a kernel since. */
export function watchSimulator(): () => boolean {
  const launches = (): number =>
    openCudaBackends().reduce(
      (count, { name, context }) => count + (name === "sim" ? context.counters.launches : 0),
      0,
    );
  const before = launches();
  return () => launches() > before;
}

export const SIMULATED_NOTE =
  "This is the simulator's time on this CPU, and says nothing of a GPU.";

/** What `timeit` measured. Times are in milliseconds for one call. */
export class Timing {
  /** One for each run. */
  readonly times: readonly number[];
  readonly median: number;
  readonly best: number;
  /** The calls in each run. */
  readonly number: number;
  readonly device: DeviceName = device();
  /** Whether any of the work ran on the simulator. */
  readonly isSimulated: boolean;

  /** @internal */
  constructor(times: readonly number[], number: number, isSimulated: boolean) {
    const sorted = times.toSorted((a, b) => a - b);
    this.times = times;
    this.median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
    this.best = sorted[0];
    this.number = number;
    this.isSimulated = isSimulated;
  }

  toString(): string {
    const count = (number: number, noun: string): string =>
      `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
    const spread = `${formatTime(this.best)} to ${formatTime(Math.max(...this.times))}`;
    const summary = `${formatTime(this.median)} a call (median of ${count(this.times.length, "run")} of ${count(this.number, "call")}; ${spread})`;
    return this.isSimulated ? `${summary}\n${SIMULATED_NOTE}` : summary;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

export interface TimingOptions {
  /** The calls in each run. By default there are enough for 50 ms. */
  number?: number;
  /** The number of runs; 7 by default. */
  repeat?: number;
}

function toRepeats(value: unknown, name: string): number | undefined {
  const count = value === undefined ? undefined : toInteger(value, name);
  if (count !== undefined && count < 1) {
    throw new ValueError(`${name} must be at least 1, not ${count}`);
  }
  return count;
}

/** The runs of a timing. Iterating gives each one's number of calls, and times the loop's body. */
class Runs {
  readonly #times: number[] = [];
  readonly #repeat: number;
  #isSimulated = false;
  #calls: number;
  #isSettled: boolean;

  /** Without `number`, the calls grow until a run is long enough. */
  constructor(number: number | undefined, repeat: number) {
    this.#calls = number ?? 1;
    this.#isSettled = number !== undefined;
    this.#repeat = repeat;
  }

  *[Symbol.iterator](): Generator<number> {
    const usedSimulator = watchSimulator();
    while (this.#times.length < this.#repeat) {
      const start = performance.now();
      yield this.#calls;
      const elapsed = performance.now() - start;
      if (this.#isSettled) {
        this.#times.push(elapsed / this.#calls);
      } else if (elapsed >= MILLISECONDS_A_RUN / 2) {
        this.#isSettled = true;
      } else {
        this.#calls = Math.ceil(this.#calls * Math.min(10, MILLISECONDS_A_RUN / elapsed));
      }
    }
    this.#isSimulated = usedSimulator();
  }

  get timing(): Timing {
    return new Timing(this.#times, this.#calls, this.#isSimulated);
  }
}

/**
 * Times a function, after one call to warm up. The deferred work that it asks for is counted.
 * @example timeit(() => np.sin(np.arange(1e6)))
 */
export function timeit(work: () => Promise<unknown>, options?: TimingOptions): Promise<Timing>;
export function timeit(work: () => unknown, options?: TimingOptions): Timing;
export function timeit(work: () => unknown, ...rest: unknown[]): Timing | Promise<Timing> {
  if (typeof work !== "function") {
    throw new TypeError(
      `timeit() takes a function, as in timeit(() => a * b), not ${describe(work)}`,
    );
  }
  const given = bind("timeit", rest, [], ["number", "repeat"]);
  const runs = new Runs(
    toRepeats(given.number, "number"),
    toRepeats(given.repeat, "repeat") ?? RUNS,
  );
  const completion = new Completion();
  // Only the calls are written twice, since an await in the loop would be timed too.
  const callAwaiting = async (first: Promise<unknown>): Promise<void> => {
    completion.finish(await first);
    for (const calls of runs) {
      for (let call = 0; call < calls; call++) {
        completion.finish(await work());
      }
    }
  };
  const callAll = (): Promise<void> | undefined => {
    const first = work();
    if (first instanceof Promise) {
      return callAwaiting(first);
    }
    completion.finish(first);
    for (const calls of runs) {
      for (let call = 0; call < calls; call++) {
        completion.finish(work());
      }
    }
    return undefined;
  };
  return following(
    callAll,
    () => runs.timing,
    () => completion.stop(),
  );
}
