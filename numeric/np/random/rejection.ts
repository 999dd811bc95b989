/** Samples in which elements go different ways, each way on only the elements that take it. */

import { float64 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { NDArray } from "../../engine/ndarray.js";
import { materializeAll } from "../../engine/scheduler.js";
import { allocateArray } from "../../engine/values.js";
import { isAll, op } from "../elementwise/op.js";
import { takeUnchecked } from "../indexing/access.js";
import { flattened } from "../indexing/along.js";
import { flatnonzero } from "../indexing/nonzero.js";
import { setFlat } from "../indexing/put.js";
import { broadcastTo } from "../manipulation/reshape.js";
import type { Sample } from "./parameters.js";
import type { Source } from "./source.js";

/** Every method here accepts at least a fifth of its candidates. */
const MOST_ROUNDS = 1000;

function narrowed(
  source: Source,
  parameters: readonly NDArray[],
  places: NDArray,
): [Source, ...NDArray[]] {
  return [
    source.at(places),
    ...parameters.map((values) =>
      values.size === 1
        ? flattened(values)
        : takeUnchecked(flattened(broadcastTo(values, source.shape)), places),
    ),
  ];
}

/** Asks for candidates until none is rejected. */
export function byRejection(
  source: Source,
  parameters: readonly NDArray[],
  propose: Sample<[candidates: NDArray, isRejected: NDArray]>,
): NDArray {
  const rounds = source.fork();
  const together = (arrays: NDArray[]): NDArray[] => {
    materializeAll(arrays.map(({ storage }) => storage));
    return arrays;
  };
  const [samples, isRejected] = together(propose(rounds.fork(), ...parameters));
  let places: NDArray = flatnonzero(isRejected);
  for (let round = 0; places.size > 0; round++) {
    if (round === MOST_ROUNDS) {
      throw new ValueError("the distribution's parameters are too extreme to sample");
    }
    const [candidates, isLeft] = together(propose(...narrowed(rounds.fork(), parameters, places)));
    setFlat(samples, places, candidates);
    places = takeUnchecked(places, flatnonzero(isLeft));
  }
  return samples;
}

/** Samples in the first way where the condition holds, and in the second elsewhere. */
export function byCases(
  source: Source,
  parameters: readonly NDArray[],
  condition: NDArray,
  ways: readonly [Sample, Sample],
): NDArray {
  const forks = [source.fork(), source.fork()];
  const masks = [condition, op.invert(condition)];
  const only = masks.findIndex(isAll);
  if (only >= 0) {
    return ways[only](forks[only], ...parameters);
  }
  const samples = allocateArray(source.shape, float64);
  masks.forEach((mask, way) => {
    const places = flatnonzero(broadcastTo(mask, source.shape));
    setFlat(samples, places, ways[way](...narrowed(forks[way], parameters, places)));
  });
  return samples;
}
