/** Timing by repetition. */
import { bind, toInteger } from "../core/arguments.js";
import type { DeviceName } from "../core/backend.js";
import { device } from "../core/device.js";
import { describe, ValueError } from "../core/errors.js";
import { openCudaBackends } from "../cuda/devices.js";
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

function toCount(value: unknown, name: string): number | undefined {
  const count = value === undefined ? undefined : toInteger(value, name);
  if (count !== undefined && count < 1) {
    throw new ValueError(`${name} must be at least 1, not ${count}`);
  }
  return count;
}

/** Asks for runs of so many calls, and is told the milliseconds that each took. */
function* plan(number: number | undefined, repeat: number): Generator<number, Timing, number> {
  const usedSimulator = watchSimulator();
  let calls = number ?? 1;
  while (number === undefined && calls < 1e9) {
    const elapsed = yield calls;
    if (elapsed >= MILLISECONDS_A_RUN / 2) {
      break;
    }
    calls = Math.ceil(calls * Math.min(10, MILLISECONDS_A_RUN / elapsed));
  }
  const times: number[] = [];
  while (times.length < repeat) {
    times.push((yield calls) / calls);
  }
  return new Timing(times, calls, usedSimulator());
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
  const runs = plan(toCount(given.number, "number"), toCount(given.repeat, "repeat") ?? RUNS);
  const completion = new Completion();
  const measure = (): Timing => {
    let step = runs.next();
    while (!step.done) {
      const start = performance.now();
      for (let call = step.value; call > 0; call--) {
        completion.finish(work());
      }
      step = runs.next(performance.now() - start);
    }
    return step.value;
  };
  const measureAwaiting = async (first: Promise<unknown>): Promise<Timing> => {
    completion.finish(await first);
    let step = runs.next();
    while (!step.done) {
      const start = performance.now();
      for (let call = step.value; call > 0; call--) {
        completion.finish(await work());
      }
      step = runs.next(performance.now() - start);
    }
    return step.value;
  };
  const all = (): Timing | Promise<Timing> => {
    const first = work();
    if (first instanceof Promise) {
      return measureAwaiting(first);
    }
    completion.finish(first);
    return measure();
  };
  return following(
    all,
    (timing) => timing as Timing,
    () => completion.stop(),
  );
}
