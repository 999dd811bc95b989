/** Divides a fused loop among the ranks. Each computes what it will hold, and fetches the operands that it lacks. */

import type { DType } from "../../base/dtype.js";
import type { Layout } from "../../base/layout.js";
import { packedLayout, withoutRepeats } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { sizeOf } from "../../base/shape.js";
import type { Combiner, Launch } from "../../engine/backend.js";
import { programOf } from "../../engine/backend.js";
import type { Batch } from "./batch.js";
import { Footprint } from "./footprint.js";
import { Job } from "./job.js";
import { toPortable } from "./portable.js";
import type { Ranks } from "./ranks.js";
import type { Partition, Region } from "./regions.js";
import { cutAxes, evenSlabsOf, extentsOf, layoutOver, rimOf, volumeOf } from "./regions.js";
import { Store } from "./store.js";

const USES_OPERAND = new Set(["load", "index", "store"]);

type Operand = Footprint | Layout;

function largestShare({ regions }: Partition): number {
  return Math.max(...regions.map(volumeOf));
}

/**
 * Follows the operand that is spread most evenly. One that is broadcast must not be allowed to pile the work on a few
 * ranks.
 */
function partitionFor(leaders: readonly Footprint[], shape: Shape, ranks: number): Partition {
  const even = evenSlabsOf(shape, ranks);
  let best: Partition | null = null;
  for (const { partition, layout } of leaders) {
    const repeats = sizeOf(withoutRepeats(layout).shape) < sizeOf(shape);
    if (
      partition !== null &&
      largestShare(partition) <
        (best === null ? Number.POSITIVE_INFINITY : 0.75 * largestShare(best)) &&
      (!repeats || largestShare(partition) < 1.5 * largestShare(even))
    ) {
      best = partition;
    }
  }
  return best ?? even;
}

/** Splits off the rim that reads a neighbour's elements, so that only a halo is copied. */
function withRim(region: Region, rank: number, operands: readonly Operand[]): Region[] {
  let inner = region;
  for (const operand of operands) {
    const [own] = operand instanceof Footprint ? operand.heldBy(rank, inner) : [];
    if (own !== undefined && 2 * volumeOf(own) >= volumeOf(region)) {
      inner = own;
    }
  }
  return [inner, ...rimOf(region, inner)];
}

function addLaunch(
  batch: Batch,
  rank: number,
  region: Region,
  launch: Launch,
  operands: readonly Operand[],
  result?: Store,
): void {
  const { instructions, key, constants, isInPlace = false, reduction } = launch;
  batch.call(rank, "launch", {
    instructions: instructions.map((step) => [step.operation, step.dtype.name, ...step.arguments]),
    key,
    shape: extentsOf(region),
    operands: operands.map((operand) =>
      operand instanceof Footprint
        ? batch.fetch(operand, region, rank)
        : layoutOver(operand, region),
    ),
    constants: constants.map(({ dtype, value }) => [dtype.name, toPortable(value, "a constant")]),
    isInPlace,
    reduction: reduction &&
      result && { first: reduction.first, last: reduction.last, result: result.id },
  });
}

/** A store with room for a whole result of `size` elements on each rank that `contributes`. */
export function partialsFor(
  job: Job,
  contributes: readonly boolean[],
  size: number,
  dtype: DType,
): Store {
  let rows = 0;
  const regions = contributes.map((does) => ({
    lower: [rows, 0],
    upper: [does ? ++rows : rows, size],
  }));
  return job.temporary().divide([rows, size], dtype.itemsize, { regions, axis: 0 });
}

/** Combines the ranks' partial results, in the order of the ranks, into a new store that is spread evenly. */
export function combinePartials(
  job: Job,
  partials: Store,
  combiner: Combiner,
  shape: Shape,
  dtype: DType,
  result: Store,
): void {
  job.flush();
  const loop = [partials.shape?.[0] ?? 0, ...shape];
  const footprint = job.footprint(partials, packedLayout(loop, dtype.itemsize), dtype);
  const { regions } = result.divide(
    shape,
    dtype.itemsize,
    evenSlabsOf(shape, job.ranks.count),
  ).partition;
  job.batch.allocate(result);
  const launch = {
    ...programOf(["load", dtype], [`reduce_${combiner}`, dtype, 0]),
    shape: loop,
    operands: [],
    constants: [],
    reduction: { first: 0, last: 1, result },
  };
  regions.forEach((region, rank) => {
    if (volumeOf(region) > 0) {
      addLaunch(
        job.batch,
        rank,
        { lower: [0, ...region.lower], upper: [loop[0], ...region.upper] },
        launch,
        [footprint],
        result,
      );
    }
  });
}

function runReduction(
  job: Job,
  launch: Launch,
  { first, last, result }: NonNullable<Launch["reduction"]>,
  operands: readonly Operand[],
  { regions, axis }: Partition,
): void {
  const { operation, dtype } = launch.instructions[launch.instructions.length - 1];
  // The leading 1 gives a full reduction an axis.
  const kept = (values: readonly number[], lead: number): number[] => [
    lead,
    ...values.slice(0, first),
    ...values.slice(last),
  ];
  const shape = kept(launch.shape, 1);
  const isCombined = axis >= first && axis < last;
  const store = isCombined
    ? partialsFor(
        job,
        regions.map((region) => volumeOf(region) > 0),
        sizeOf(shape),
        dtype,
      )
    : (result as Store).divide(shape, dtype.itemsize, {
        regions: regions.map((region) => ({
          lower: kept(region.lower, 0),
          upper: kept(region.upper, Math.min(volumeOf(region), 1)),
        })),
        axis: 1 + (axis < first ? axis : axis - last + first),
      });
  job.batch.allocate(store);
  regions.forEach((region, rank) => {
    if (volumeOf(region) > 0) {
      addLaunch(job.batch, rank, region, launch, operands, store);
    }
  });
  if (isCombined) {
    combinePartials(
      job,
      store,
      operation.replace("reduce_", "") as Combiner,
      shape,
      dtype,
      result as Store,
    );
  }
}

/** A loop over no axes gets one, so that ranks can be left out of it. */
function withAnAxis(launch: Launch): Launch {
  return launch.shape.length > 0
    ? launch
    : {
        ...launch,
        shape: [1],
        operands: launch.operands.map((operand) => ({ ...operand, strides: [0] })),
      };
}

export function runLaunch(ranks: Ranks, given: Launch): void {
  const launch = withAnAxis(given);
  const { shape, reduction } = launch;
  const job = new Job(ranks);
  const uses = launch.instructions
    .filter(({ operation }) => USES_OPERAND.has(operation))
    .map(({ operation, dtype }, at) => {
      const { memory, offset, strides } = launch.operands[at];
      const layout = { shape, strides, offset };
      const fresh = memory instanceof Store && memory.shape === null ? memory : null;
      const footprint =
        memory === null || fresh !== null
          ? null
          : job.operand(memory, layout, dtype, operation === "store");
      return {
        layout,
        dtype,
        fresh,
        footprint,
        isTarget: operation === "store" && fresh === null,
        leads: memory instanceof Store,
      };
    });
  const target = uses.find(({ isTarget }) => isTarget)?.footprint ?? null;
  let partition =
    target === null
      ? partitionFor(
          uses.flatMap(({ leads, footprint }) => (leads && footprint) || []),
          shape,
          ranks.count,
        )
      : target.partition;
  if (
    reduction !== undefined &&
    partition !== null &&
    cutAxes(partition.regions, shape).some((axis) => axis !== partition?.axis)
  ) {
    partition = evenSlabsOf(shape, ranks.count);
  }
  const operands = uses.map(({ layout, dtype, fresh, footprint }): Operand => {
    if (fresh === null) {
      return footprint ?? layout;
    }
    if (partition === null) {
      throw new Error("internal error: a write through a regrouped view has other outputs");
    }
    fresh.divideAsLoop(layout, dtype.itemsize, partition);
    job.batch.allocate(fresh);
    return Footprint.known(fresh, layout, dtype);
  });
  if (reduction !== undefined && partition !== null) {
    runReduction(job, launch, reduction, operands, partition);
  } else {
    for (let rank = 0; rank < ranks.count; rank++) {
      const owned = partition === null ? (target?.heldBy(rank) ?? []) : [partition.regions[rank]];
      for (const part of owned
        .filter((region) => volumeOf(region) > 0)
        .flatMap((region) => withRim(region, rank, operands))) {
        addLaunch(job.batch, rank, part, launch, operands);
      }
    }
  }
  job.finish();
}
