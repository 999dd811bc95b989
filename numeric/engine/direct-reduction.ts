/** Reductions of computed arrays on the CPU, which need no graph. */

import { DTYPES, type DType, float128, isHalf } from "../base/dtype.js";
import { isPacked } from "../base/layout.js";
import { readScalar, type Scalar } from "../base/scalar.js";
import { COMBINERS, type Combiner, type Launch, type Operand } from "./backend.js";
import { currentBackend } from "./device.js";
import { operandFor, readyMemory } from "./direct.js";
import { Node } from "./graph.js";
import { counters } from "./kernel.js";
import type { NDArray } from "./ndarray.js";
import { noteElement } from "./origin.js";
import { makeRecipe, type Recipe } from "./recipe.js";
import { materialize } from "./scheduler.js";
import { allocateArray } from "./values.js";

const recipes = new Map<number, Recipe>();
/** Room for a complex128. */
const result = new Float64Array(new ArrayBuffer(16));
const resultView = new DataView(result.buffer);

/** Any other array would be walked in another order than its axes have. */
function suits(array: NDArray): boolean {
  const { layout, dtype, size } = array;
  return (
    size > 0 &&
    readyMemory(array) !== null &&
    (layout.shape.length === 1 || isPacked(layout, dtype.itemsize))
  );
}

function canReduce(arrays: readonly NDArray[], dtype: DType): boolean {
  return (
    currentBackend().name === "cpu" && !isHalf(dtype) && dtype !== float128 && arrays.every(suits)
  );
}

function launch(
  arrays: readonly NDArray[],
  combiner: Combiner,
  dtype: DType,
  reduction: Launch["reduction"],
): void {
  const { shape } = arrays[0].layout;
  const operands: Operand[] = [];
  let form = (COMBINERS.indexOf(combiner) + 1) * DTYPES.length + dtype.code;
  for (const array of arrays) {
    form = form * DTYPES.length + array.dtype.code;
    operands.push(operandFor(array, shape));
  }
  let recipe = recipes.get(form);
  if (recipe === undefined) {
    const build = (nodes: Node[]): Node =>
      nodes.length === 1 ? nodes[0] : new Node("multiply", dtype, [], nodes);
    recipe = makeRecipe({ dtypes: arrays.map(() => dtype), build, combiner }, arrays);
    recipes.set(form, recipe);
  }
  const { instructions, key } = recipe;
  currentBackend().run({
    instructions,
    key,
    shape,
    operands,
    constants: [],
    isInPlace: false,
    reduction,
  });
  counters.kernels++;
}

/**
 * Combines in `dtype` the elements of one array, or the products of two of one shape. Null, with
 * nothing done, where the graph is needed.
 */
export function reduceDirectly(
  arrays: readonly NDArray[],
  combiner: Combiner,
  dtype: DType,
): Scalar | null {
  if (!canReduce(arrays, dtype)) {
    return null;
  }
  launch(arrays, combiner, dtype, { first: 0, last: arrays[0].ndim, result });
  noteElement(dtype.kind);
  return readScalar(resultView, 0, dtype);
}

/** The same along neighbouring axes of one array, which are kept as length 1. */
export function reduceAxesDirectly(
  array: NDArray,
  combiner: Combiner,
  axes: readonly number[],
  dtype: DType,
): NDArray | null {
  const first = Math.min(...axes);
  const last = Math.max(...axes) + 1;
  if (last - first !== axes.length || !canReduce([array], dtype)) {
    return null;
  }
  const reduced = allocateArray([...array.layout.shape].fill(1, first, last), dtype);
  launch([array], combiner, dtype, { first, last, result: materialize(reduced.storage).memory });
  return reduced;
}
