/** Lowers tensors to loops: one that stores them, one that reduces them, and one that scatters them. */

import type { DType } from "../../base/dtype.js";
import type { Combiner } from "../backend.js";
import { Allocation, constant, index, load, Node } from "../graph.js";
import { Lowering, workOf } from "../lowering.js";
import { type Loop, operandCode, type Window } from "./executor.js";
import { type Planner, stored } from "./planner.js";
import { type Code, list } from "./source.js";
import type { Access, Block, Leaves, Tensor } from "./values.js";

export function windowOf({ block, offset, strides }: Access): Window {
  return { memory: block?.memory() ?? null, offset, strides };
}

/** Row-major with no gaps, as `packedLayout` is. */
export function packed(
  planner: Planner,
  block: Block | null,
  shape: readonly Code[],
  itemsize: number,
): Access {
  const strides = shape.map((_, axis) => planner.product(...shape.slice(axis + 1), `${itemsize}`));
  return { block, offset: "0", strides };
}

export function scratchFor(planner: Planner, shape: readonly Code[], dtype: DType): Access {
  const block = planner.scratch(planner.product(...shape, `${dtype.itemsize}`));
  return packed(planner, block, shape, dtype.itemsize);
}

/** Gathers the leaves of one program. Each stands in the graph for the access or the number that it was made from. */
export class LoopWriter implements Leaves {
  /** The arrays' elements that the loop reads, and the arrays that it gathers from. */
  readonly reads: { access: Access; dtype: DType; isGathered: boolean }[] = [];
  readonly #planner: Planner;
  readonly #shape: readonly Code[];
  readonly #size: Code;
  readonly #lowering: Lowering;
  readonly #standIn: Allocation;
  readonly #accesses: Access[] = [];
  readonly #leaves = new Map<string, Node>();
  readonly #parts = new Map<unknown, readonly Code[]>();

  constructor(planner: Planner, shape: readonly Code[]) {
    this.#planner = planner;
    this.#shape = shape;
    this.#size = planner.product(...shape);
    planner.require(`${this.#size} < ${planner.loopLimit}`);
    this.#lowering = new Lowering(planner.backend, []);
    this.#standIn = new Allocation(planner.backend, 0, 0);
  }

  /** The offset of a stand-in's layout is its access's number. */
  #layoutFor(access: Access) {
    return { shape: [], strides: [], offset: this.#accesses.push(access) - 1 };
  }

  #shared(key: string, make: () => Node): Node {
    return this.#leaves.get(key) ?? (this.#leaves.set(key, make()).get(key) as Node);
  }

  load(access: Access, dtype: DType): Node {
    const { memory, offset, strides } = windowOf(access);
    return this.#shared(`${dtype} ${memory} ${offset} ${strides}`, () => {
      if (memory === null) {
        return index(this.#layoutFor(access));
      }
      this.reads.push({ access, dtype, isGathered: false });
      return load(this.#standIn, this.#layoutFor(access), dtype);
    });
  }

  gather(from: Access, offsets: Node, dtype: DType): Node {
    const access = { ...from, strides: this.#shape.map(() => "0") };
    this.reads.push({ access, dtype, isGathered: true });
    const node = new Node("gather", dtype, [], [offsets]);
    node.allocation = this.#standIn;
    node.layout = this.#layoutFor(access);
    return node;
  }

  constant(parts: readonly Code[], dtype: DType): Node {
    return this.#shared(`${dtype} = ${parts}`, () => {
      const node = constant(0, dtype);
      // This hides its value from the operations that have short cuts for some.
      node.deferred = true;
      this.#parts.set(node, parts);
      return node;
    });
  }

  valueOf(tensor: Tensor): Node {
    return tensor.node(this, (access) => access);
  }

  /** The loop that stores `value`. With no place to store it, the loop is only for `evaluate`. */
  storing(value: Node, into: Access): Loop {
    this.#lowering.store(value, this.#standIn, this.#layoutFor(into));
    return this.#loop(into.block?.array != null);
  }

  scattering(offsets: Node, value: Node, into: Access): Loop {
    this.#lowering.scatter(
      offsets,
      value,
      this.#standIn,
      this.#layoutFor({ ...into, strides: this.#shape.map(() => "0") }),
    );
    return this.#loop(true);
  }

  reducing(value: Node, combiner: Combiner, first: number, last: number, into: Access): Loop {
    this.#lowering.combine(value, combiner);
    const result = windowOf(into).memory as Code;
    return { ...this.#loop(false), reduction: { first, last, result } };
  }

  #loop(isInPlace: boolean): Loop {
    const { instructions, key, operands, constants } = this.#lowering.launch();
    return {
      instructions,
      key,
      shape: this.#shape,
      size: this.#size,
      operands: operands.map(({ offset }) => windowOf(this.#accesses[offset])),
      constants: constants.map((node) => {
        const parts = this.#parts.get(node);
        return parts ? { dtype: node.dtype, parts } : { ...node, parts: [] };
      }),
      isInPlace,
    };
  }

  run(loop: Loop): void {
    const planner = this.#planner;
    const describe = (): Code => {
      const reads = this.reads.map(
        ({ access, dtype, isGathered }) =>
          `{ ...${operandCode(windowOf(access))}, itemsize: ${dtype.itemsize},
             bytes: ${access.block?.bytes}, isGathered: ${isGathered} }`,
      );
      const program = [loop.instructions, this.#lowering.nodes].map((each) =>
        planner.capture(each),
      );
      return planner.call(workOf, ...program, list(loop.shape), list(reads));
    };
    const work = planner.recorded(describe, planner.executor.loop(planner, loop));
    planner.add(`if (${loop.size} !== 0 && !(${work})) return;`);
    planner.countKernel();
  }
}

/** Computes a tensor into a new, packed block. */
export function fill(planner: Planner, tensor: Tensor, into: Access): void {
  if (tensor.fill === undefined) {
    store(planner, tensor, into);
  } else {
    tensor.fill(into);
  }
}

/** `into` must share no memory with what the tensor reads. */
export function store(planner: Planner, tensor: Tensor, into: Access): void {
  const writer = new LoopWriter(planner, tensor.shape);
  writer.run(writer.storing(writer.valueOf(tensor), into));
}

const copies = new WeakMap<Tensor, Tensor>();

/** The tensor in a packed block of the plan's own. */
export function inScratch(planner: Planner, tensor: Tensor): Tensor & { access: Access } {
  if (!copies.has(tensor)) {
    const { shape, dtype } = tensor;
    planner.require(`${planner.product(...shape)} < ${planner.loopLimit}`);
    const access = scratchFor(planner, shape, dtype);
    fill(planner, tensor, access);
    copies.set(tensor, stored(access, shape, dtype));
  }
  return copies.get(tensor) as Tensor & { access: Access };
}

/** The tensor in memory, wherever that is. */
export function inMemory(planner: Planner, tensor: Tensor): Tensor & { access: Access } {
  return tensor.access?.block
    ? (tensor as Tensor & { access: Access })
    : inScratch(planner, tensor);
}

/** A tensor that takes loops of its own. They run when it is first needed. */
export function produced(
  planner: Planner,
  shape: readonly Code[],
  dtype: DType,
  fill: (into: Access) => void,
): Tensor {
  const tensor: Tensor = {
    kind: "tensor",
    dtype,
    shape,
    cost: 0,
    fill,
    node: (leaves, reindex) => inScratch(planner, tensor).node(leaves, reindex),
  };
  return tensor;
}

/** The same, but computed once however it is viewed or repeated. */
export function settled(planner: Planner, tensor: Tensor): Tensor {
  return produced(planner, tensor.shape, tensor.dtype, (into) => fill(planner, tensor, into));
}
