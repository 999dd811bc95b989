/** What a ufunc's `reduce`, `accumulate`, `outer` and `at` do. */

import { bind, isNone, toAxis } from "../core/arguments.js";
import type { Combiner } from "../core/backend.js";
import { COMBINERS } from "../core/backend.js";
import type { DType } from "../core/dtype.js";
import { int64, isInexact, optionalDType } from "../core/dtype.js";
import { ValueError } from "../core/errors.js";
import { index } from "../core/graph.js";
import { packedLayout } from "../core/layout.js";
import type { NDArray } from "../core/ndarray.js";
import type { OperationName } from "../core/operations.js";
import { OPERATIONS } from "../core/operations.js";
import type { Scalar } from "../core/scalar.js";
import { allAxes } from "../core/shape.js";
import { copyOf, packedAs, readElements } from "../core/transfer.js";
import { arrayOf } from "../core/values.js";
import { toArray } from "../creation/convert.js";
import { boundsOf, counting, op } from "../elementwise/op.js";
import { classify } from "../elementwise/operands.js";
import { deliver, toTarget } from "../elementwise/output.js";
import { either } from "../elementwise/selection.js";
import { toMask } from "../elementwise/ufunc.js";
import { getItem, takeUnchecked } from "../indexing/access.js";
import { flattened, planeOf, sliceOf, stretchOf } from "../indexing/along.js";
import { flatnonzero } from "../indexing/nonzero.js";
import { setFlat } from "../indexing/put.js";
import { concatenate, stack, toParts } from "../manipulation/join.js";
import { rolled } from "../manipulation/rearrange.js";
import { broadcastTo, reshapeTo } from "../manipulation/reshape.js";
import { moveaxis, swapaxes } from "../manipulation/transpose.js";
import { searched, sortedPositions } from "../sorting/lines.js";
import { runStarts } from "../sorting/unique.js";
import { accumulatorOf, Reduction, widenedFor } from "./axes.js";
import { scanned } from "./cumulative.js";
import { combine } from "./totals.js";

/** The operations whose operands may be regrouped, with their identities. */
const ASSOCIATIVE: Partial<Record<OperationName, number | null>> = {
  add: 0,
  multiply: 1,
  maximum: null,
  minimum: null,
  fmax: null,
  fmin: null,
  gcd: 0,
  lcm: null,
  hypot: 0,
  logaddexp: Number.NEGATIVE_INFINITY,
  logaddexp2: Number.NEGATIVE_INFINITY,
  logical_and: 1,
  logical_or: 0,
  logical_xor: 0,
  bitwise_and: -1,
  bitwise_or: 0,
  bitwise_xor: 0,
};

function combinerFor(name: OperationName): Combiner | undefined {
  return name === "logical_and"
    ? "minimum"
    : name === "logical_or"
      ? "maximum"
      : COMBINERS.find((combiner) => combiner === name);
}

function foldedDType(
  name: OperationName,
  { dtype: own }: NDArray,
  given: { dtype?: unknown; out?: unknown },
): DType {
  const operation = OPERATIONS[name];
  const canFold = (dtype: DType): boolean =>
    operation.kinds.includes(dtype.kind) && operation.output(dtype) === dtype;
  const natural =
    name === "add" || name === "multiply" ? accumulatorOf(own) : operation.input([own, own]);
  const wide = widenedFor(natural, given.out);
  const dtype = optionalDType(given.dtype, canFold(wide) ? wide : natural);
  if (!canFold(dtype)) {
    throw new TypeError(`ufunc '${name}' cannot fold ${dtype}`);
  }
  return dtype;
}

/**
 * Folds the first axis, which is not empty: by halves where that is allowed, and otherwise in
 * order.
 */
function foldFirst(name: OperationName, values: NDArray): NDArray {
  if (!(name in ASSOCIATIVE)) {
    return copyOf(toParts(name, values).reduce((total, next) => op[name](total, next)));
  }
  let rest = values;
  while (rest.length > 1) {
    const half = Math.floor(rest.length / 2);
    rest = concatenate([
      op[name](stretchOf(rest, 0, 0, half), stretchOf(rest, 0, half, half)),
      sliceOf(rest, 0, 2 * half),
    ]);
  }
  return copyOf(planeOf(rest, 0, 0));
}

export function reduceWith(name: OperationName, a: unknown, rest: unknown[]): NDArray | Scalar {
  const { axis = 0, ...given } = bind(`${name}.reduce`, rest, [
    "axis",
    "dtype",
    "out",
    "keepdims",
    "initial",
    "where",
  ]);
  const reduction = new Reduction(`${name}.reduce`, a, { ...given, axis });
  const { array, axes, count } = reduction;
  const dtype = foldedDType(name, array, given);
  const identity = ASSOCIATIVE[name];
  const combiner = combinerFor(name);
  if (combiner !== undefined) {
    return combine(reduction, combiner, dtype, given, identity ?? undefined);
  }
  const mask = toMask(given.where);
  if (identity === undefined && (axes.length > 1 || mask !== null)) {
    throw new ValueError(
      `ufunc '${name}' depends on the order of its operands, so it folds one whole axis`,
    );
  }
  const neutral =
    identity === -1 ? op.invert(toArray(0, dtype)) : isNone(identity) ? given.initial : identity;
  const start = given.initial ?? neutral;
  if (isNone(start) && (count === 0 || mask !== null)) {
    throw new ValueError(`ufunc '${name}' has no identity, so this needs initial`);
  }
  const values = toArray(
    mask === null ? array : either(mask, toArray(array, dtype), toArray(neutral, dtype)),
    dtype,
  );
  const kept = array.layout.shape.map((extent, at) => (axes.includes(at) ? 1 : extent));
  const lines = reshapeTo(moveaxis(values, axes, allAxes(axes.length)), [count, ...kept]);
  return reduction.finish(
    foldFirst(
      name,
      isNone(start)
        ? lines
        : concatenate([broadcastTo(toArray(start, dtype), [1, ...kept]), lines]),
    ),
  );
}

/**
 * Running results along the first axis by doubling, none reaching back further than its
 * `depths`.
 */
function doubled(name: OperationName, values: NDArray, longest: number, depths?: NDArray): NDArray {
  let result = copyOf(values);
  for (let distance = 1; distance < longest; distance *= 2) {
    const later = sliceOf(result, 0, distance);
    const joined = op[name](sliceOf(result, 0, 0, -distance), later);
    result = concatenate([
      sliceOf(result, 0, 0, distance),
      depths === undefined
        ? joined
        : either(op.greater_equal(sliceOf(depths, 0, distance), distance), joined, later),
    ]);
  }
  return result;
}

export function accumulateWith(name: OperationName, a: unknown, rest: unknown[]): NDArray | Scalar {
  const given = bind(`${name}.accumulate`, rest, ["axis", "dtype", "out"]);
  const array = toArray(a);
  if (array.ndim === 0) {
    throw new TypeError(`${name}.accumulate() needs at least one axis`);
  }
  const axis = toAxis(given.axis ?? 0, array.ndim);
  const dtype = foldedDType(name, array, given);
  const combiner = combinerFor(name);
  if (combiner !== undefined) {
    return deliver(name, scanned(array, combiner, axis, dtype), given.out, "unsafe");
  }
  let lines = swapaxes(toArray(array, dtype), axis, 0);
  if (name in ASSOCIATIVE || lines.length === 0) {
    lines = doubled(name, lines, lines.length);
  } else {
    const totals = toParts(name, lines);
    for (let at = 1; at < totals.length; at++) {
      totals[at] = op[name](totals[at - 1], totals[at]);
    }
    lines = stack(totals);
  }
  return deliver(name, packedAs(swapaxes(lines, axis, 0)), given.out, "unsafe");
}

/** `a` with axes added, so that it broadcasts against all of `b`'s. */
export function beside(a: NDArray, b: NDArray): NDArray {
  return reshapeTo(a, [...a.layout.shape, ...b.layout.shape.map(() => 1)]);
}

/** Up to this many rounds cost too little to look for another way. */
const FEW_ROUNDS = 64;

/** Multiplies one element of `target` by each run of `factors`, from its first to its last. */
function multiplyRuns(
  target: NDArray,
  places: NDArray,
  factors: NDArray,
  firsts: NDArray,
  lasts: NDArray,
): void {
  const chosen = takeUnchecked(places, firsts);
  const before = takeUnchecked(flattened(target), chosen);
  const ends = readElements(lasts).map(Number);
  const products = readElements(firsts).map((first, at) => {
    const run = concatenate([
      sliceOf(before, 0, at, at + 1),
      sliceOf(factors, 0, Number(first), ends[at] + 1),
    ]);
    return sliceOf(scanned(run, "multiply", 0, run.dtype), 0, -1);
  });
  setFlat(target, chosen, concatenate(products));
}

export function applyAt(
  name: OperationName,
  a: unknown,
  indices: unknown,
  operands: readonly unknown[],
): void {
  const target = toTarget(`${name}.at`, a);
  const everywhere = arrayOf(index(packedLayout(target.layout.shape, 1)));
  const picked = toArray(getItem(everywhere, [indices]), int64);
  const {
    values: [, ...given],
    types,
  } = classify([target, ...operands], !isInexact(target.dtype));
  const dtype = OPERATIONS[name].input(types);
  const spread = given.map((value) =>
    flattened(broadcastTo(toArray(value, dtype), picked.layout.shape)),
  );
  if (picked.size === 0) {
    return;
  }
  const apply = (places: NDArray, values: NDArray[]): void =>
    setFlat(target, places, op[name](takeUnchecked(flattened(target), places), ...values));

  // Sorting brings the mentions of each element together, still in their order.
  const order = sortedPositions(flattened(picked), 0);
  const [places, ...values] = [flattened(picked), ...spread].map((vector) =>
    takeUnchecked(vector, order),
  );
  const isFirst = runStarts(places);
  const turns = counting(places.size);
  const depths = op.subtract(turns, scanned(either(isFirst, turns, 0), "maximum", 0, int64));
  const longest = boundsOf(depths)[1] + 1;
  const lasts = flatnonzero(rolled(isFirst, 0, -1));
  const isSameKind = dtype.kind === target.dtype.kind;
  // A group of factors can overflow or underflow where the running product does not.
  const isRunningProduct = name === "multiply" && isInexact(dtype) && isSameKind;
  if ((name in ASSOCIATIVE || name === "subtract") && isSameKind && !isRunningProduct) {
    const totals = doubled(name === "subtract" ? "add" : name, values[0], longest, depths);
    apply(takeUnchecked(places, lasts), [takeUnchecked(totals, lasts)]);
    return;
  }

  // Each round applies the next mention of every element that has one left.
  const byDepth = sortedPositions(depths, 0);
  const starts = readElements(flatnonzero(runStarts(takeUnchecked(depths, byDepth)))).map(Number);
  for (let depth = 0; depth < longest; depth++) {
    const chosen = sliceOf(byDepth, 0, starts[depth], starts[depth + 1] ?? null);
    if (isRunningProduct && longest - depth > Math.max(chosen.size, FEW_ROUNDS)) {
      const ends = takeUnchecked(lasts, searched(lasts, chosen, false));
      multiplyRuns(target, places, values[0], chosen, ends);
      return;
    }
    apply(
      takeUnchecked(places, chosen),
      values.map((vector) => takeUnchecked(vector, chosen)),
    );
  }
}
