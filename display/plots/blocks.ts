/** Shrinks a large matrix on its device, a block to a cell. */

import { type NDArray, np } from "../../numeric/index.js";
import { isFlat, type Range } from "../figures/drawing.js";

/** Cuts a range into the part that runs of `length` fill and the shorter run that is left, if any. */
export function runsOf(
  start: number,
  end: number,
  length: number,
): (readonly [from: number, to: number, length: number])[] {
  const whole = end - ((end - start) % length);
  const parts = [
    [start, whole, length],
    [whole, end, end - whole],
  ] as const;
  return parts.filter(([from, to]) => to > from);
}

/** Reduces runs of `length` along an axis. The last run may be shorter. */
function inRuns(
  values: NDArray,
  axis: number,
  length: number,
  method: "min" | "max" | "mean",
): NDArray {
  const { shape } = values;
  const before = ":,".repeat(axis);
  const reduced = runsOf(0, shape[axis], length).map(([from, to, run]): NDArray => {
    const runs = values
      .get(`${before}${from}:${to}`)
      .reshape(shape.toSpliced(axis, 1, (to - from) / run, run));
    return method === "mean"
      ? runs.mean(axis + 1)
      : method === "min"
        ? np.nanmin(runs, axis + 1)
        : np.nanmax(runs, axis + 1);
  });
  return np.concatenate(reduced, axis);
}

export function inBlocks(
  values: NDArray,
  steps: readonly number[],
  method: "min" | "max" | "mean",
): NDArray {
  return steps.reduce(
    (result, step, axis) => (step > 1 ? inRuns(result, axis, step, method) : result),
    values,
  );
}

/** The blocks that leave at most `cells` cells, and at most `side` along an axis. */
export function stepsFor(
  [rows, columns]: readonly number[],
  cells: number,
  side: number,
): [number, number] {
  const shrink = Math.sqrt((rows * columns) / cells);
  const down = Math.ceil(
    Math.max(rows / side, Math.min(shrink, (rows * Math.min(columns, side)) / cells), 1),
  );
  return [down, Math.ceil(Math.max(columns / side, (columns * Math.ceil(rows / down)) / cells, 1))];
}

/** `values` as floats, with NaN in place of the infinities. */
export function finiteOnly(values: NDArray): NDArray {
  return values.dtype.kind === "f"
    ? np.where(np.isinf(values), np.nan, values)
    : values.astype("float64");
}

/** Each block gives its value that is furthest from the usual, so that no peak or pit is lost. */
export function peaksOf(values: NDArray, steps: readonly number[]): NDArray {
  const finite = finiteOnly(values);
  if (steps.every((step) => step === 1)) {
    return finite;
  }
  const [low, high] = (["min", "max"] as const).map((method) => inBlocks(finite, steps, method));
  const middles = low.mul(0.5).add(high.mul(0.5));
  const usual = Number(np.nanmean(middles));
  return np.where(middles.ge(usual), high, low);
}

/** Gives some room to a range whose ends are the same, or differ only by rounding. */
export function widened([low, high]: Range): Range {
  const margin = isFlat([low, high]) ? Math.max(Math.abs(low) / 10, 0.5) : 0;
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}

/** The finite range of some numbers, widened if it is empty or flat. */
export function rangeOf(values: Float64Array): Range {
  const finite = values.filter(Number.isFinite);
  return finite.length === 0
    ? [0, 1]
    : widened([finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))]);
}
