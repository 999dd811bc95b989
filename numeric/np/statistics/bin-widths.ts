/** The rules that choose a histogram's bins from its values. */

import { float64, isInexact } from "../../base/dtype.js";
import { toChoice } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { toArray } from "../creation/convert.js";
import { boundsOf, op } from "../elementwise/op.js";
import { numbersOf, takenAlong } from "../indexing/along.js";
import { mean, std } from "../reduction/statistics.js";
import { sum } from "../reduction/totals.js";
import { tally } from "./counting.js";
import type { Range } from "./edges.js";
import { binsOf, evenBins, numbersIn } from "./edges.js";
import { quantile } from "./quantiles.js";

type Estimator = (values: NDArray, span: number, range: Range) => number;

const sqrt: Estimator = ({ size }, span) => span / Math.sqrt(size);
const sturges: Estimator = ({ size }, span) => span / (Math.log2(size) + 1);
const fd: Estimator = (values) => {
  const [upper, lower] = numbersOf(quantile(values, [0.75, 0.25]));
  return 2 * (upper - lower) * values.size ** (-1 / 3);
};

const doane: Estimator = (values, span) => {
  const n = values.size;
  const deviation = Number(std(values));
  if (n <= 2 || deviation === 0) {
    return 0;
  }
  const skew = Number(
    mean(op.power(op.divide(op.subtract(values, Number(mean(values))), deviation), 3)),
  );
  return (
    span /
    (1 +
      Math.log2(n) +
      Math.log2(1 + Math.abs(skew) / Math.sqrt((6 * (n - 2)) / ((n + 1) * (n + 3)))))
  );
};

/** Tries each count of bins, and keeps the one with the least cross-validated error. */
const stone: Estimator = (values, span, range) => {
  const n = values.size;
  let best = { risk: Number.POSITIVE_INFINITY, width: 0 };
  for (let count = 1; count <= Math.max(100, Math.sqrt(n)) && span > 0; count++) {
    const shares = op.divide(tally(binsOf(values, evenBins(range, count, values.dtype)), count), n);
    const risk = (2 - (n + 1) * Number(sum(op.square(shares)))) / (span / count);
    best = risk < best.risk ? { risk, width: span / count } : best;
  }
  return best.width;
};

const ESTIMATORS = {
  auto: (...given) => Math.min(Math.max(fd(...given), sqrt(...given) / 2), sturges(...given)),
  doane,
  fd,
  rice: ({ size }, span) => span / (2 * size ** (1 / 3)),
  scott: (values) => ((24 * Math.sqrt(Math.PI)) / values.size) ** (1 / 3) * Number(std(values)),
  sqrt,
  stone,
  sturges,
} satisfies Record<string, Estimator>;
export type BinRule = keyof typeof ESTIMATORS;

export function estimatedCount(rule: unknown, all: NDArray, range: Range): number {
  const estimate = ESTIMATORS[toChoice(rule, "bins", Object.keys(ESTIMATORS) as BinRule[], "auto")];
  const values = takenAlong(
    all,
    op.bitwise_and(op.greater_equal(all, range[0]), op.less_equal(all, range[1])),
    0,
  );
  if (values.size === 0) {
    return 1;
  }
  const [low, high] = boundsOf(values);
  const width = estimate(toArray(values, float64), high - low, range);
  const [first, last] = numbersIn(range);
  return width === 0
    ? 1
    : Math.ceil((last - first) / (isInexact(all.dtype) ? width : Math.max(width, 1)));
}
