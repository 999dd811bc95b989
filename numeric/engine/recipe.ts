/** A program that is lowered once, and then launched with any operands of the same types. */

import type { DType } from "../base/dtype.js";
import { packedLayout } from "../base/layout.js";
import type { Combiner, Instruction, Launch } from "./backend.js";
import { currentBackend } from "./device.js";
import { Allocation, cast, constant, load, type Node } from "./graph.js";
import { Kernel } from "./kernel.js";
import { NDArray } from "./ndarray.js";
import { type TinyLoop, tinyLoopFor } from "./tiny.js";

export interface Plan {
  /** What each operand is converted to. */
  readonly dtypes: readonly DType[];
  readonly build: (nodes: Node[]) => Node;
  /** The value is reduced instead of stored. */
  readonly combiner?: Combiner;
}

export interface Recipe {
  readonly instructions: readonly Instruction[];
  readonly key: string;
  readonly output: DType;
  /** The operand that each load reads. */
  readonly loads: readonly number[];
  /** A constant is an operand, or with a position of -1 is the program's own. */
  readonly constants: readonly (Launch["constants"][number] & { readonly position: number })[];
  readonly loop: TinyLoop | null;
}

export function makeRecipe({ dtypes, build, combiner }: Plan, given: readonly unknown[]): Recipe {
  const backend = currentBackend();
  const layout = packedLayout([], 1);
  // The memory of each stand-in is its operand's position.
  const standIn = (position: number): Allocation => new Allocation(backend, position, 0);
  const nodes = given.map((operand, at) => {
    const node =
      operand instanceof NDArray
        ? load(standIn(at), layout, operand.dtype)
        : constant(0, dtypes[at]);
    // This hides a constant's value from the operations that have short cuts for some.
    node.deferred = true;
    return node;
  });
  const result = build(nodes.map((node, at) => cast(node, dtypes[at])));
  const kernel = new Kernel(backend, layout.shape);
  if (combiner === undefined) {
    kernel.store(result, standIn(given.length), layout);
  } else {
    kernel.combine(result, combiner);
  }
  const { instructions, key, operands, constants } = kernel.launch();
  const loads = operands.map(({ memory }) => memory as number).filter((at) => at < given.length);
  const positions = constants.map((node) => nodes.indexOf(node as Node));
  return {
    instructions,
    key,
    output: result.dtype,
    loads,
    constants: constants.map(({ dtype, value }, at) => ({ dtype, value, position: positions[at] })),
    loop: tinyLoopFor(instructions, loads, positions),
  };
}
