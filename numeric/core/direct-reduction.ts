/** Reductions of whole, computed arrays to one value on the CPU, which need no graph and no result array. */
import { COMBINERS, type Combiner, type Operand } from "./backend.js";
import { currentBackend } from "./device.js";
import { operandFor, readyMemory } from "./direct.js";
import { DTYPES, type DType, float128, isHalf } from "./dtype.js";
import { Node } from "./graph.js";
import { counters } from "./kernel.js";
import { isPacked } from "./layout.js";
import type { NDArray } from "./ndarray.js";
import { makeRecipe, type Recipe } from "./recipe.js";
import { readScalar, type Scalar } from "./scalar.js";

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

/**
 * Combines in `dtype` the elements of one array, or the products of two of one shape. Null, with
 * nothing done, where the graph is needed.
 */
export function reduceDirectly(
  arrays: readonly NDArray[],
  combiner: Combiner,
  dtype: DType,
): Scalar | null {
  const backend = currentBackend();
  if (backend.name !== "cpu" || isHalf(dtype) || dtype === float128 || !arrays.every(suits)) {
    return null;
  }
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
  const reduction = { first: 0, last: shape.length, result };
  backend.run({ instructions, key, shape, operands, constants: [], isInPlace: false, reduction });
  counters.kernels++;
  return readScalar(resultView, 0, dtype);
}
