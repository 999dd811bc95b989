/** Runs a user's function on each rank's pieces. */

import {
  arrayOn,
  distributionOf,
  dividedCopy,
  footprintIn,
  gathered,
  isDividedAs,
  madeByRanks,
} from "../backends/ranks/arrays.js";
import { type ClusterBackend, runningCluster } from "../backends/ranks/backend.js";
import type { Group, TaskCall } from "../backends/ranks/commands.js";
import { mapGroup } from "../backends/ranks/commands.js";
import { toPartition } from "../backends/ranks/distributions.js";
import { Job } from "../backends/ranks/job.js";
import type { Portable } from "../backends/ranks/portable.js";
import { fromPortable, toPortable } from "../backends/ranks/portable.js";
import type { Partition, Region } from "../backends/ranks/regions.js";
import { extentsOf, slabsOf, volumeOf, wholeOf, withRange } from "../backends/ranks/regions.js";
import type { Store } from "../backends/ranks/store.js";
import type { DTypeName } from "../base/dtype.js";
import { toDType } from "../base/dtype.js";
import { describe, ValueError } from "../base/errors.js";
import type { Scalar } from "../base/scalar.js";
import type { Shape } from "../base/shape.js";
import { replaced, sameShape } from "../base/shape.js";
import { bind, isNone, isOptions, toChoice } from "../engine/arguments.js";
import type { Combiner } from "../engine/backend.js";
import { NDArray } from "../engine/ndarray.js";
import { reduceAxes } from "../engine/reduce.js";
import { nodeOf } from "../engine/values.js";
import { assign, checkWriteable, prepareForWrite } from "../engine/write.js";
import { applyUfunc } from "../np/elementwise/ufunc.js";
import { getItem } from "../np/indexing/access.js";

/** How the host of compiled code lets a function of its own run elsewhere. A plain Node program needs none. */
export interface Shipping {
  /** The URL of a module whose `scopeFor` gives the names that such code needs. */
  readonly support: string;
  /** The outer variables that a function's source mentions. */
  capturedBy(source: string): Iterable<[name: string, value: unknown]>;
}

export const shipping: { current: Shipping | null } = { current: null };

type Reducer = "sum" | "prod" | "max" | "min";
type Reduced = NDArray | { readonly into: NDArray; readonly by: Reducer };
type Pieces<G> = { -readonly [Key in keyof G]: G[Key] extends NDArray ? G[Key] : NDArray };

export interface TaskOptions<Reads, Writes, Reduces, Args> {
  /** Arrays whose pieces the task may only read. A local array is given whole. */
  reads?: Reads;
  /** Distributed arrays whose pieces it may read and write. */
  writes?: Writes;
  /**
   * Arrays that all ranks contribute to. Each gets one of the whole shape to fill, which starts as the identity; these
   * are then combined into the array, by a sum unless `by` says otherwise.
   */
  reduces?: Reduces;
  /** Plain data for the task. */
  args?: Args;
}

/** What a task is given. `reads`, `writes` and `reduces` are lists or objects, as in its options. */
export interface TaskContext<Reads, Writes, Reduces, Args> {
  readonly rank: number;
  readonly ranks: number;
  /**
   * Where the piece of the first distributed array lies in the whole, taking `writes` before `reads`. Other
   * distributed arrays of that shape are divided the same way.
   */
  readonly bounds: Region;
  /** The same for any of the pieces. */
  boundsOf(piece: NDArray): Region;
  readonly reads: Pieces<Reads>;
  readonly writes: Pieces<Writes>;
  readonly reduces: Pieces<Reduces>;
  readonly args: Args;
}

/** What a rank says of its task's result. An array stays there. */
export type TaskOutput =
  { readonly shape: Shape; readonly dtype: DTypeName } | { readonly value: Portable };

const COMBINER_OF = { sum: "add", prod: "multiply", max: "maximum", min: "minimum" } as const;

function toGroup<Member>(
  given: unknown,
  what: string,
  toMember: (member: unknown) => Member,
): Group<Member> {
  if (!isNone(given) && !Array.isArray(given) && !isOptions(given)) {
    throw new TypeError(`${what} must be a list or an object of arrays, not ${describe(given)}`);
  }
  return mapGroup((given ?? []) as Group<unknown>, toMember);
}

function toOperand(what: string, value: unknown): NDArray {
  if (!(value instanceof NDArray)) {
    throw new TypeError(`${what} must hold arrays, not ${describe(value)}`);
  }
  if (what !== "reads") {
    checkWriteable(value);
  }
  if (what === "writes" && distributionOf(value) === null) {
    throw new TypeError(
      "writes must hold distributed arrays; use dist.scatter() first, or reduces",
    );
  }
  return value;
}

function toReduced(given: unknown): { target: NDArray; combiner: Combiner } {
  const { into, by } = isOptions(given)
    ? bind("task", [given], [], ["into", "by"])
    : { into: given, by: null };
  return {
    target: toOperand("reduces", into),
    combiner: COMBINER_OF[toChoice(by, "by", ["sum", "prod", "max", "min"], "sum")],
  };
}

/** Taken before the evaluator replaces it with one that leaves out what a rank needs. */
const textOf = Function.prototype.toString;

function sourceOf(work: object): string {
  const source = textOf.call(work);
  if (/\{\s*\[native code\]\s*\}$/.test(source)) {
    throw new TypeError(
      "a built-in or bound function cannot go to a rank; wrap its call in an arrow function",
    );
  }
  return source;
}

/** The function's source, with the outer variables that it and the functions among those mention. */
function shipped(work: object): Pick<TaskCall, "source" | "support" | "captured"> {
  const captured = new Map<string, Portable>();
  const add = (found: object): string => {
    const source = sourceOf(found);
    for (const [name, value] of shipping.current?.capturedBy(source) ?? []) {
      if (!captured.has(name)) {
        captured.set(name, ["plain", undefined]);
        captured.set(name, toPortable(value, `the task's variable ${name}`, add));
      }
    }
    return source;
  };
  return {
    source: add(work),
    support: shipping.current?.support ?? null,
    captured: ["object", [...captured]],
  };
}

/** The ranks' arrays, joined along their first axis without moving. */
function joined(cluster: ClusterBackend, outputs: readonly TaskOutput[], kept: Store): NDArray {
  const spelt = outputs.map((output) =>
    "shape" in output && output.shape.length > 0
      ? `${output.dtype} of shape (n${output.shape
          .slice(1)
          .map((extent) => `, ${extent}`)
          .join("")})`
      : "no array with an axis",
  );
  const odd = spelt.findIndex((text) => text !== spelt[0]);
  if (odd >= 0) {
    throw new ValueError(
      `the ranks' results cannot be joined: rank 0 gave ${spelt[0]}, and rank ${odd} gave ${spelt[odd]}`,
    );
  }
  const arrays = outputs.filter((output) => "shape" in output);
  const shape = replaced(
    arrays[0].shape,
    0,
    arrays.reduce((rows, output) => rows + output.shape[0], 0),
  );
  let end = 0;
  const regions = arrays.map(({ shape: [rows] }) => {
    end += rows;
    return withRange(wholeOf(shape), 0, end - rows, end);
  });
  const made = arrayOn(cluster, shape, toDType(arrays[0].dtype));
  return madeByRanks("task output", new Job(cluster.allocator), made, { regions, axis: 0 }, () => [
    "rename",
    { from: kept.id, into: made[1].id },
  ]);
}

/**
 * Runs a function on every rank, with that rank's pieces of some arrays. If it returns arrays, whose lengths need not
 * be known beforehand, the result is a distributed array that joins them along their first axis. Otherwise it is a
 * list of what each rank returned.
 *
 * The function is sent as text. In a cell it takes along copies of the top-level variables that it mentions; in plain
 * Node it sees only `np`, `cuda` and `args`.
 *
 * @example
 * dist.task(({ reads: [a] }) => a.get(a.gt(2)), { reads: [dist.scatter(np.arange(6))] })
 */
export function task<
  Result,
  const Reads extends Group<NDArray> = [],
  const Writes extends Group<NDArray> = [],
  const Reduces extends Group<Reduced> = [],
  Args = undefined,
>(
  work: (context: TaskContext<Reads, Writes, Reduces, Args>) => Result,
  options?: TaskOptions<Reads, Writes, Reduces, Args>,
): [Result] extends [NDArray] ? ([Result] extends [Scalar] ? Result & Result[] : Result) : Result[];
export function task(work: unknown, options?: unknown): unknown {
  if (typeof work !== "function") {
    throw new TypeError(`task() takes a function, not ${describe(work)}`);
  }
  const given = bind("task", [options], [], ["reads", "writes", "reduces", "args"]);
  const cluster = runningCluster();
  const { count } = cluster.allocator;
  const [reads, writes] = (["reads", "writes"] as const).map((what) =>
    toGroup(given[what], what, (member) => toOperand(what, member)),
  );
  const reduced = toGroup(given.reduces, "reduces", toReduced);
  const code = { ...shipped(work), args: toPortable(given.args, "args") };

  const ownPartition = (array: NDArray): Partition | null => {
    const distribution = distributionOf(array);
    return distribution && toPartition(distribution, array.layout.shape, count);
  };
  const leader = [...Object.values(writes), ...Object.values(reads)].find(
    (array) => distributionOf(array) !== null,
  );
  const partitionFor = (array: NDArray): Partition | null =>
    ownPartition(
      leader && array.storage.cluster !== null && sameShape(leader.layout.shape, array.layout.shape)
        ? leader
        : array,
    );
  const read = mapGroup(reads, (array) => ({ array, partition: partitionFor(array) }));
  const written = mapGroup(writes, (target) => {
    const partition = partitionFor(target) as Partition;
    const array = isDividedAs(target, partition) ? target : dividedCopy(cluster, target, partition);
    prepareForWrite(array, cluster);
    return { array, partition, target };
  });
  const contributions = mapGroup(reduced, ({ target, combiner }) => {
    const made = arrayOn(cluster, [count, ...target.layout.shape], target.dtype);
    made[1].divide(made[0].layout.shape, target.itemsize, slabsOf(made[0].layout.shape, 0, count));
    return { target, combiner, array: made[0], store: made[1] };
  });

  const job = new Job(cluster.allocator);
  const kept = cluster.allocator.allocate();
  const [readable, writable] = [read, written].map((group: typeof read) =>
    mapGroup(group, ({ array, partition }) => ({
      array,
      partition,
      footprint: array.size === 0 ? null : footprintIn(job, array),
    })),
  );
  const leading = leader && ownPartition(leader);
  for (let rank = 0; rank < count; rank++) {
    const piecesOf = (group: typeof readable): TaskCall["reads"] =>
      mapGroup(group, ({ array, partition, footprint }) => {
        const bounds = partition?.regions[rank] ?? wholeOf(array.layout.shape);
        return {
          bounds,
          view:
            footprint === null || volumeOf(bounds) === 0
              ? job.batch.temporary(rank, extentsOf(bounds), array.dtype)
              : job.batch.fetch(footprint, bounds, rank),
        };
      });
    job.batch.call(rank, "task", {
      ...code,
      bounds: leading?.regions[rank] ?? wholeOf([]),
      reads: piecesOf(readable),
      writes: piecesOf(writable),
      reduces: mapGroup(contributions, ({ target, combiner, store }) => ({
        into: store.id,
        shape: target.shape,
        dtype: target.dtype.name,
        combiner,
      })),
      into: kept.id,
    });
  }
  const outputs = job.finish({ kind: "kernel", name: "task" }) as TaskOutput[];

  for (const { array, target } of Object.values(written).filter(
    (one) => one.array !== one.target,
  )) {
    assign(target, nodeOf(array));
  }
  for (const { target, combiner, array } of Object.values(contributions).filter(
    (one) => one.target.size > 0,
  )) {
    const total = getItem(reduceAxes(array, combiner, [0], target.dtype), [0, "..."]) as NDArray;
    applyUfunc(combiner, [target, target.storage.cluster === null ? gathered(total) : total], {
      out: target,
    });
  }
  const result = outputs.every((output) => "value" in output)
    ? outputs.map(({ value }) => fromPortable(value))
    : joined(cluster, outputs, kept);
  cluster.allocator.release(kept);
  return result;
}
