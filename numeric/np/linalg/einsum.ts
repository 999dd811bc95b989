/** Einstein summation, as a series of matrix products. */

import type { DTypeLike, DTypeName } from "../../base/dtype.js";
import { computedAs, optionalDType } from "../../base/dtype.js";
import type { Casting } from "../../base/promotion.js";
import { CASTINGS, checkCast, promote } from "../../base/promotion.js";
import type { Scalar } from "../../base/scalar.js";
import { allAxes } from "../../base/shape.js";
import {
  bind,
  type Flag,
  type NumberLike,
  splitOptions,
  toChoice,
} from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, DTypeOf, Item, Promote } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import type { Order } from "../creation/order.js";
import { inOrder } from "../creation/order.js";
import { op } from "../elementwise/op.js";
import { deliver } from "../elementwise/output.js";
import { reshapeTo, squeeze } from "../manipulation/reshape.js";
import { widenedFor } from "../reduction/axes.js";
import { sum } from "../reduction/totals.js";
import type { Path } from "./ordering.js";
import { afterStep, pathFor, sizeOfLabels, survivors } from "./ordering.js";
import { matrixProduct, sumOfProducts } from "./products.js";
import type { Equation, Label } from "./subscripts.js";
import { parseEquation } from "./subscripts.js";

interface Tensor {
  readonly array: NDArray;
  readonly labels: readonly Label[];
}

/**
 * A view with an axis for each of `labels`. Repeated ones give a diagonal, and missing ones
 * length 1.
 */
function arranged({ array, labels: own }: Tensor, labels: readonly Label[]): NDArray {
  const { shape, strides, offset } = array.layout;
  return array.viewAs({
    shape: labels.map((label) => shape[own.indexOf(label)] ?? 1),
    strides: labels.map((label) =>
      strides.reduce((total, stride, axis) => total + (own[axis] === label ? stride : 0), 0),
    ),
    offset,
  });
}

function summedTo(tensor: Tensor, kept: readonly Label[]): Tensor {
  const labels = tensor.labels.filter((label) => kept.includes(label));
  const axes = allAxes(tensor.labels.length).filter((axis) => !kept.includes(tensor.labels[axis]));
  if (axes.length === 0) {
    return tensor;
  }
  return {
    array: squeeze(sum(tensor.array, axes, tensor.array.dtype, { keepdims: true }), axes),
    labels,
  };
}

function contractPair(
  first: Tensor,
  second: Tensor,
  kept: readonly Label[],
  equation: Equation,
): Tensor {
  const [a, b] = [
    summedTo(first, [...kept, ...second.labels]),
    summedTo(second, [...kept, ...first.labels]),
  ];
  const shared = a.labels.filter((label) => b.labels.includes(label));
  const [batch, summed] = [true, false].map((isKept) =>
    shared.filter((label) => kept.includes(label) === isKept),
  );
  const [rows, columns] = [a, b].map(({ labels }) =>
    labels.filter((label) => !shared.includes(label)),
  );
  const labels = [...batch, ...rows, ...columns];
  if (summed.length === 0) {
    return { array: op.multiply(arranged(a, labels), arranged(b, labels)), labels };
  }
  const shape = labels.map((label) => equation.lengths.get(label) ?? 1);
  if (rows.length + columns.length === 0) {
    const all = [...batch, ...summed];
    return {
      array: reshapeTo(
        sumOfProducts(
          arranged(a, all),
          arranged(b, all),
          allAxes(all.length).slice(batch.length),
          a.array.dtype,
        ),
        shape,
      ),
      labels,
    };
  }
  const matrices = (tensor: Tensor, ...groups: Label[][]): NDArray =>
    reshapeTo(arranged(tensor, [...batch, ...groups.flat()]), [
      ...shape.slice(0, batch.length),
      ...groups.map((group) => sizeOfLabels(group, equation)),
    ]);
  return {
    array: reshapeTo(matrixProduct(matrices(a, rows, summed), matrices(b, summed, columns)), shape),
    labels,
  };
}

/**
 * An order is always chosen. "greedy" spends less time on it, and `einsum_path` gives one to
 * reuse.
 */
type Optimize = Flag | "greedy" | "optimal" | EinsumPath;
type EinsumPath = readonly ["einsum_path", ...Path];

interface EinsumOptions {
  out?: NDArray | null;
  dtype?: DTypeLike | null;
  casting?: Casting;
  order?: Order;
  optimize?: Optimize;
}

type Sublist = readonly (NumberLike | "...")[];
type Met<T extends readonly unknown[]> = T extends readonly [infer First, ...infer Others]
  ? First extends ArrayLike
    ? Promote<DTypeOf<First>, Met<Others>>
    : "bool"
  : T extends readonly []
    ? "bool"
    : DTypeName;

/**
 * Multiplies arrays and sums over the subscripts that the result lacks. Without "->", those that
 * appear once are kept, in alphabetical order.
 * @example np.einsum("ij,jk->ik", np.eye(2), [[1, 2], [3, 4]])
 */
export function einsum<T extends ArrayLike[]>(subscripts: string, ...operands: T): Item<Met<T>>;
export function einsum(subscripts: string, ...operands: [...ArrayLike[], EinsumOptions]): Item;
export function einsum(...operandsAndSublists: (ArrayLike | Sublist | EinsumOptions)[]): Item;
export function einsum(...all: unknown[]): NDArray | Scalar {
  const [values, rest] = splitOptions(all);
  const given = bind("einsum", rest, [], ["out", "dtype", "casting", "order", "optimize"]);
  const equation = parseEquation(values);
  const { operands, inputs, output, lengths } = equation;
  const casting = toChoice(given.casting, "casting", CASTINGS, "safe");
  const common = promote(operands.map((operand) => operand.dtype));
  const dtype = optionalDType(given.dtype, widenedFor(common, given.out));
  let tensors = operands.map((operand, at): Tensor => {
    checkCast(`operand ${at} of einsum()`, operand.dtype, dtype, casting);
    // An axis that is broadcast plays no part in its operand.
    const labels = [...new Set(inputs[at])].filter(
      (label) => operand.layout.shape[inputs[at].indexOf(label)] === lengths.get(label),
    );
    return {
      array: arranged(
        {
          array: toArray(operand, operands.length === 1 ? dtype : computedAs(dtype)),
          labels: inputs[at],
        },
        labels,
      ),
      labels,
    };
  });
  for (const step of pathFor(equation, given.optimize)) {
    const kept = survivors(
      tensors.map(({ labels }) => labels),
      step,
      output,
    );
    const chosen = step.map((at) => tensors[at]);
    const result = chosen.reduce((total, next, at) =>
      contractPair(
        total,
        next,
        [...kept, ...chosen.slice(at + 1).flatMap(({ labels }) => labels)],
        equation,
      ),
    );
    tensors = afterStep(tensors, step, summedTo(result, kept));
  }
  const result = toArray(arranged(tensors[0], output), dtype);
  return deliver(
    "einsum",
    inOrder(result, given.order ?? (operands.length > 1 ? "C" : null)),
    given.out,
    casting,
  );
}

/**
 * The order that `einsum` would contract in, to pass as its `optimize`, and a report of the work
 * in each step.
 * @example const [path, report] = np.einsum_path("ij,jk,kl", np.ones([2, 30]), np.ones([30, 30]), np.ones([30, 9]))
 */
export function einsum_path(
  ...subscriptsAndOperands: (string | ArrayLike | Sublist | { optimize?: Optimize })[]
): [path: EinsumPath, report: string] {
  const [values, rest] = splitOptions(subscriptsAndOperands);
  const equation = parseEquation(values);
  const path = pathFor(equation, bind("einsum_path", rest, [], ["optimize"]).optimize);
  const spell = (labels: readonly Label[]): string => labels.join("").replace(/(?:-\d+)+/g, "...");
  let { inputs } = equation;
  const line = (terms: Equation["inputs"], result: readonly Label[]): string =>
    `${terms.map(spell).join()}->${spell(result)}: ${sizeOfLabels(terms.flat(), equation) * Math.max(terms.length - 1, 1)} multiplications`;
  const lines = [
    `All at once, ${line(inputs, equation.output)}`,
    ...path.map((step, at) => {
      const [terms, result] = [
        step.map((place) => inputs[place]),
        survivors(inputs, step, equation.output),
      ];
      inputs = afterStep(inputs, step, result);
      return `Step ${at + 1}, ${line(terms, result)}`;
    }),
  ];
  return [["einsum_path", ...path], lines.join("\n")];
}
