/** Turns a graph of nodes into one launch of a fused program. */

import type { DType } from "../base/dtype.js";
import { broadcastStrides, type Layout } from "../base/layout.js";
import { type Shape, sameShape, sizeOf } from "../base/shape.js";
import type { Combiner, Instruction, Launch, Memory, Operand, Place } from "./backend.js";
import { type Allocation, type Node, newTraversal } from "./graph.js";
import { traced, type Work } from "./trace.js";

/** Counts that tests and benchmarks read, so that they need no clock. */
export const counters = { kernels: 0, plans: 0 };

const operationCodes = new Map<string, number>();

function codeOf(operation: string): number {
  let code = operationCodes.get(operation);
  if (code === undefined) {
    code = operationCodes.size;
    operationCodes.set(operation, code);
  }
  return code;
}

const FROM_THE_START: Layout = { shape: [], strides: [], offset: 0 };

interface Read {
  readonly memory: unknown;
  readonly strides: readonly number[];
  readonly itemsize: number;
  /** The size of the whole memory. */
  readonly bytes: number;
  readonly isGathered: boolean;
}

/** A launch as a profile shows it. Memory that several loads share, as a stencil's do, is counted once. */
export function workOf(
  instructions: readonly Instruction[],
  nodes: readonly Node[],
  shape: Shape,
  reads: readonly Read[],
): Work {
  const elements = sizeOf(shape);
  const read = new Map<unknown, number>();
  for (const { memory, strides, itemsize, bytes, isGathered } of reads) {
    const count = isGathered ? elements : sizeOf(shape.filter((_, axis) => strides[axis] !== 0));
    read.set(memory, Math.min((read.get(memory) ?? 0) + count * itemsize, bytes));
  }
  const written = instructions
    .filter(({ operation }) => operation === "store" || operation === "scatter")
    .map(({ dtype }) => elements * dtype.itemsize);
  const last = instructions[instructions.length - 1].operation;
  return {
    kind: "kernel",
    name: last === "store" ? "map" : last.replace("_", " by "),
    elements,
    bytes: [...read.values(), ...written].reduce((a, b) => a + b, 0),
    operations: last.startsWith("reduce_") ? elements : 0,
    nodes,
  };
}

export class Lowering {
  isInPlace = false;
  readonly nodes: Node[] = [];
  readonly #place: Place;
  readonly #shape: Shape;
  readonly #order: readonly number[] | undefined;
  readonly #traversal = newTraversal();
  readonly #instructions: Instruction[] = [];
  readonly #operands: Operand[] = [];
  readonly #constants: Node[] = [];
  readonly #loads: { node: Node; operand: Operand }[] = [];
  #key = "";

  /** `order` lists the axes of `shape` as the loop nests them, where that matters. */
  constructor(place: Place, shape: Shape, order?: readonly number[]) {
    this.#place = place;
    this.#shape = shape;
    this.#order = order;
  }

  store(value: Node, allocation: Allocation, layout: Layout): void {
    const position = this.#value(value);
    this.#operands.push(this.#operand(allocation, layout));
    this.#emit("store", value.dtype, [position]);
  }

  scatter(offsets: Node, value: Node, allocation: Allocation, layout = FROM_THE_START): void {
    const positions = [this.#value(offsets), this.#value(value)];
    this.#operands.push(this.#operand(allocation, layout));
    this.#emit("scatter", value.dtype, positions);
  }

  /** Ends the program with a reduction. */
  combine(value: Node, combiner: Combiner): void {
    this.#emit(`reduce_${combiner}`, value.dtype, [this.#value(value)]);
  }

  /** Runs it as a reduction of the loop's axes from `first` up to `last`. */
  reduce(value: Node, combiner: Combiner, first: number, last: number, result: Memory): void {
    this.combine(value, combiner);
    this.run({ first, last, result });
  }

  /** Its constants are the nodes themselves. */
  launch(reduction?: Launch["reduction"]): Launch {
    return {
      instructions: this.#instructions,
      key: this.#key,
      shape: this.#inLoopOrder(this.#shape),
      operands: this.#operands,
      constants: this.#constants,
      isInPlace: this.isInPlace,
      reduction,
    };
  }

  run(reduction?: Launch["reduction"]): void {
    counters.kernels++;
    const backend = this.#place;
    const launch = this.launch(reduction);
    traced(
      backend,
      () => this.#describe(),
      () => backend.run(launch),
    );
  }

  #describe(): Work {
    const reads = this.nodes.flatMap(({ operation, allocation, layout, dtype }) =>
      allocation === null || layout === null
        ? []
        : {
            memory: allocation,
            strides: broadcastStrides(layout, this.#shape),
            itemsize: dtype.itemsize,
            bytes: allocation.bytes,
            isGathered: operation === "gather",
          },
    );
    return workOf(this.#instructions, this.nodes, this.#shape, reads);
  }

  #inLoopOrder(values: readonly number[]): readonly number[] {
    return this.#order === undefined ? values : this.#order.map((axis) => values[axis]);
  }

  #operand(allocation: Allocation | null, layout: Layout): Operand {
    const strides = this.#inLoopOrder(broadcastStrides(layout, this.#shape));
    return {
      memory: allocation === null ? null : allocation.memory,
      offset: layout.offset,
      strides,
    };
  }

  #emit(operation: string, dtype: DType, positions: readonly number[]): number {
    this.#key += String.fromCharCode(codeOf(operation), dtype.code, positions.length, ...positions);
    return this.#instructions.push({ operation, dtype, arguments: positions }) - 1;
  }

  #value(node: Node): number {
    if (node.visited !== this.#traversal) {
      node.position = this.#lower(node);
      node.visited = this.#traversal;
      node.passes++;
      this.nodes.push(node);
    }
    return node.position;
  }

  #lower(node: Node): number {
    const positions = node.arguments.map((argument) => this.#value(argument));
    if (node.operation === "constant") {
      this.#constants.push(node);
    } else if (node.layout !== null) {
      const operand = this.#operand(node.allocation, node.layout);
      if (node.operation === "load") {
        const same = this.#loads.find(
          (other) =>
            other.operand.memory === operand.memory &&
            other.operand.offset === operand.offset &&
            other.node.dtype === node.dtype &&
            sameShape(other.operand.strides, operand.strides),
        );
        if (same !== undefined) {
          return same.node.position;
        }
        this.#loads.push({ node, operand });
      }
      this.#operands.push(operand);
    }
    return this.#emit(node.operation, node.dtype, positions);
  }
}
