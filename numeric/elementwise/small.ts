/** The short way for a ufunc whose operands are numbers and small float arrays of one shape and dtype. */

import { type Launch, type Operand, programOf } from "../core/backend.js";
import {
  canRunDirectly,
  operandAt,
  type Program,
  readyMemory,
  runDirectly,
} from "../core/direct.js";
import { type DType, float32, float64 } from "../core/dtype.js";
import type { Allocation } from "../core/graph.js";
import { NDArray } from "../core/ndarray.js";
import { OPERATIONS, type OperationName } from "../core/operations.js";
import { withoutLiteral } from "../core/scalar.js";
import { sameShape } from "../core/shape.js";
import { allocateArray } from "../core/values.js";

/** Null where the operation is more than one instruction on that dtype. */
type Recipe = { readonly program: Program; readonly output: DType } | null;

/** For each operation, by its form: a leading 1, then a bit for float32 and one for each array. */
const recipes = new Map<OperationName, Recipe[]>();

function makeRecipe(name: OperationName, dtype: DType, given: readonly unknown[]): Recipe {
  const { expand, input, kinds, output: outputOf } = OPERATIONS[name];
  const areArrays = given.map((value) => value instanceof NDArray);
  const types = areArrays.map((isArray) => (isArray ? dtype : "float"));
  if (expand !== undefined || !kinds.includes("f") || input(types) !== dtype) {
    return null;
  }
  const output = outputOf(dtype);
  const program = programOf(
    ...areArrays.map((isArray): [string, DType] => [isArray ? "load" : "constant", dtype]),
    [name, output, ...given.keys()],
    ["store", output, given.length],
  );
  return { program, output };
}

function recipeFor(
  name: OperationName,
  form: number,
  dtype: DType,
  given: readonly unknown[],
): Recipe {
  let known = recipes.get(name);
  if (known === undefined) {
    known = [];
    recipes.set(name, known);
  }
  if (known[form] === undefined) {
    known[form] = makeRecipe(name, dtype, given);
  }
  return known[form];
}

/** Null where the general way is needed. Both give the same result. */
export function applyToSmall(name: OperationName, given: readonly unknown[]): NDArray | null {
  const model = given[0] instanceof NDArray ? given[0] : given[1];
  if (!(model instanceof NDArray)) {
    return null;
  }
  const { dtype } = model;
  const { shape } = model.layout;
  if ((dtype !== float64 && dtype !== float32) || !canRunDirectly(shape)) {
    return null;
  }
  const operands: Operand[] = [];
  const constants: Launch["constants"][number][] = [];
  let form = dtype === float32 ? 3 : 2;
  for (const operand of given) {
    if (operand instanceof NDArray) {
      const allocation = readyMemory(operand);
      if (
        allocation === null ||
        operand.dtype !== dtype ||
        !sameShape(operand.layout.shape, shape)
      ) {
        return null;
      }
      operands.push(operandAt(allocation, operand.layout));
      form = 2 * form + 1;
    } else {
      const value = typeof operand === "number" ? operand : withoutLiteral(operand);
      if (typeof value !== "number") {
        return null;
      }
      constants.push({ dtype, value });
      form *= 2;
    }
  }
  const recipe = recipeFor(name, form, dtype, given);
  if (recipe === null) {
    return null;
  }
  const result = allocateArray(shape, recipe.output);
  operands.push(operandAt(result.storage.allocation as Allocation, result.layout));
  runDirectly(recipe.program, shape, operands, constants, false);
  return result;
}
