/**
 * The graph of deferred work. A `Node` is a value that never changes. A `Storage` is the mutable
 * thing that an array and its views share: it has either memory or a node that is still to compute.
 */

import { type DType, float32, float64, float128, int64, isHalf } from "../base/dtype.js";
import type { Layout } from "../base/layout.js";
import { convertScalar, type Scalar } from "../base/scalar.js";
import { type Shape, sizeOf } from "../base/shape.js";
import type { Memory, Place } from "./backend.js";
import type { Cluster, Spread } from "./cluster.js";
import { epoch } from "./settings.js";
import type { Origin } from "./trace.js";

/** Stands for memory that belongs to a buffer, and that several back ends may reach in place. */
export interface Home {
  reaches(backend: Place): boolean;
  /** Returns the name that a back end has for it, once that may use it. */
  enter(backend: Place, writes: boolean): Memory;
  /** The host has read or written a part of it. */
  touch(offset: number, bytes: number, writes: boolean): void;
}

/** Shared, and never added to. */
const NO_READERS: Node[] = [];

export class Allocation {
  backend: Place;
  readonly bytes: number;
  #memory: Memory | null;
  /** Loads in deferred work. They must keep their values when this memory is written. */
  readers: Node[] = NO_READERS;
  /** The last sweeps that found it in use, and found it owned by a live array. */
  reached = 0;
  owned = 0;
  home: Home | null = null;
  /** How many captured graphs have its address. */
  holds = 0;
  spread: Spread | null = null;

  constructor(backend: Place, memory: Memory, bytes: number) {
    this.backend = backend;
    this.#memory = memory;
    this.bytes = bytes;
  }

  get memory(): Memory {
    if (this.#memory === null) {
      throw new Error("internal error: an array's memory was used after it was freed");
    }
    return this.#memory;
  }

  /** The ranks that it belongs on. If it was gathered before they ended, it is local from then on. */
  get cluster(): Cluster | null {
    const cluster = this.spread?.cluster ?? null;
    return cluster === null || cluster === this.backend || cluster.isOpen ? cluster : null;
  }

  /** It must stay at its address. */
  get isFixed(): boolean {
    return this.home !== null || this.holds > 0;
  }

  get isReleased(): boolean {
    return this.#memory === null;
  }

  /** Gives it another name, or null once its buffer has freed it. */
  rebind(backend: Place, memory: Memory | null): void {
    epoch.moves++;
    this.backend = backend;
    this.#memory = memory;
  }

  /** Trades memory with an allocation of the same size, in one step that no interrupt can cut. */
  swap(other: Allocation): void {
    epoch.moves++;
    const backend = this.backend;
    const memory = this.#memory;
    this.backend = other.backend;
    this.#memory = other.#memory;
    other.backend = backend;
    other.#memory = memory;
  }

  release(): void {
    epoch.moves++;
    const memory = this.memory;
    this.#memory = null;
    this.backend.allocator.release(memory, this.bytes);
  }
}

const NO_ARGUMENTS: readonly Node[] = [];
const SCALAR_SHAPE: Shape = [];

export class Node {
  operation: string;
  readonly dtype: DType;
  readonly shape: Shape;
  arguments: readonly Node[];
  /** What a `load`, `gather` or `index` reads. */
  allocation: Allocation | null = null;
  layout: Layout | null = null;
  value: Scalar = 0;
  /** The storage that waits for this value, if any. */
  storage: Storage | null = null;
  /** At least the number of nodes that computing it takes. */
  weight = 1;
  /** It is part of deferred work, so its loads are among their memory's readers. */
  deferred = false;
  /** Other deferred work uses it too. */
  shared = false;
  /** How many kernels have computed it without keeping it. */
  passes = 0;
  /** The line that asked for it, if a profile was being recorded. */
  origin: Origin | null = null;
  /** The ranks that compute it, if it reads a distributed array. */
  cluster: Cluster | null = null;
  /** Scratch for traversals. */
  visited = 0;
  position = 0;

  constructor(operation: string, dtype: DType, shape: Shape, inputs = NO_ARGUMENTS) {
    this.operation = operation;
    this.dtype = dtype;
    this.shape = shape;
    this.arguments = inputs;
    for (const input of inputs) {
      this.weight += input.weight;
      this.cluster ??= input.cluster;
    }
  }

  /**
   * Turns into a load of the same value. There are no calls or loops in here, since an interrupt
   * can cut execution at those.
   */
  become(allocation: Allocation, layout: Layout): void {
    this.operation = "load";
    this.arguments = NO_ARGUMENTS;
    this.allocation = allocation;
    this.layout = layout;
    this.weight = 1;
    if (this.storage !== null) {
      this.storage.allocation = allocation;
      this.storage.pending = null;
      this.storage = null;
    }
  }
}

/** Arrays made during one call of `np.scope`. */
export interface Scope {
  closed: boolean;
}

export class Storage {
  /** A view may have another, as the `real` of a complex array does. */
  readonly dtype: DType;
  /** The packed layout that views are relative to. */
  readonly layout: Layout;
  readonly bytes: number;
  allocation: Allocation | null = null;
  pending: Node | null = null;
  scope: Scope | null = null;
  disposed = false;
  /** Computing it ran out of memory or was interrupted, so only using it tries again. */
  failed = false;
  /** It comes from `np.empty` and has never been written, so `check` reports reading it. */
  isBlank = false;

  constructor(layout: Layout, dtype: DType, bytes = sizeOf(layout.shape) * dtype.itemsize) {
    this.dtype = dtype;
    this.layout = layout;
    this.bytes = bytes;
  }

  /** For a storage that has memory already, which a plan may have found. */
  moveTo(allocation: Allocation): void {
    epoch.moves++;
    this.allocation = allocation;
  }

  dispose(): void {
    epoch.moves++;
    this.disposed = true;
  }

  get cluster(): Cluster | null {
    return (this.pending ?? this.allocation)?.cluster ?? null;
  }
}

export function constant(value: Scalar, dtype: DType): Node {
  const node = new Node("constant", dtype, SCALAR_SHAPE);
  node.value = convertScalar(value, dtype);
  return node;
}

export function load(allocation: Allocation, layout: Layout, dtype: DType): Node {
  const node = new Node("load", dtype, layout.shape);
  node.allocation = allocation;
  node.cluster = allocation.cluster;
  node.layout = layout;
  return node;
}

/** The int64 values offset + Σ position × stride, which take no memory. */
export function index(layout: Layout): Node {
  const node = new Node("index", int64, layout.shape);
  node.layout = layout;
  return node;
}

/** A 16-bit float converts only to float32, and only from float32 or float64. */
export function cast(node: Node, dtype: DType): Node {
  if (node.dtype === dtype) {
    return node;
  }
  if (
    (node.dtype === float128 && dtype.kind === "c") ||
    (node.dtype.kind === "c" && dtype === float128)
  ) {
    return cast(cast(node, float64), dtype);
  }
  let source = node;
  if (isHalf(node.dtype) && dtype !== float32) {
    source = cast(node, float32);
  } else if (isHalf(dtype) && node.dtype !== float32) {
    source = cast(node, float64);
  }
  return new Node("cast", dtype, node.shape, [source]);
}

let traversals = 0;

/** A number that no node's `visited` holds yet. */
export function newTraversal(): number {
  return ++traversals;
}

/** Calls `visit` once on each node under `roots`, going no deeper where it returns false. */
export function traverse(roots: readonly Node[], visit: (node: Node) => unknown): number {
  const traversal = newTraversal();
  const stack = roots.slice();
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (node.visited !== traversal) {
      node.visited = traversal;
      if (visit(node) !== false) {
        stack.push(...node.arguments);
      }
    }
  }
  return traversal;
}
