/** The primitives that a back end runs by itself: scans, counts, Fourier transforms and linear systems. */

import { complexOf, type DType, int32, int64 } from "../../base/dtype.js";
import type { Combiner } from "../backend.js";
import { operandCode, type Window } from "./executor.js";
import { fill, inMemory, inScratch, produced, scratchFor, windowOf } from "./loops.js";
import { converted, elementOf } from "./maps.js";
import { type Planner, stored } from "./planner.js";
import { packedAccess } from "./reductions.js";
import { type Code, list } from "./source.js";
import type { Access, Tensor } from "./values.js";
import { arranged } from "./views.js";

/** A plan that gave up after solving a larger system would have wasted more than planning can save. */
const MOST_UNKNOWNS = 128;

function memoryOf(access: Access): Code {
  return windowOf(access).memory as Code;
}

/** Running results along an axis, in `dtype`. */
export function scanned(
  planner: Planner,
  tensor: Tensor,
  combiner: Combiner,
  axis: number,
  dtype: DType,
): Tensor {
  const { shape } = tensor;
  const extents = [shape.slice(0, axis), [shape[axis]], shape.slice(axis + 1)].map((part) =>
    planner.product(...part),
  );
  return produced(planner, shape, dtype, (into) => {
    const input = memoryOf(inScratch(planner, converted(planner, tensor, dtype)).access);
    const given = [
      `"${combiner}"`,
      planner.capture(dtype),
      planner.name(list(extents)),
      input,
      memoryOf(into),
    ];
    planner.perform("scan", given);
  });
}

/** How often each of 0 to `bins` - 1 is in an int64 vector, or the sum of its float64 weights. */
export function tallied(planner: Planner, positions: Tensor, bins: Code, weights?: Tensor): Tensor {
  const [length] = positions.shape;
  return produced(planner, [bins], weights?.dtype ?? int64, (into) => {
    const [input, amounts] = [positions, weights].map(
      (each) => each && windowOf(packedAccess(planner, each)),
    );
    const work = planner.host.tally(
      planner,
      [input as Window, windowOf(into), amounts],
      [length, bins],
    );
    planner.perform("tally", ["0", length, "0", bins, weights ? "0" : "null"], work);
  });
}

/** The complex transform along the last axis, which the inverse one scales. */
export function transformed(planner: Planner, tensor: Tensor, forward: boolean): Tensor {
  const { shape } = tensor;
  const dtype = complexOf(tensor.dtype);
  const [size, length] = [planner.product(...shape), shape[shape.length - 1]];
  planner.require(`${size} > 0 && ${size} < ${planner.loopLimit}`);
  return produced(planner, shape, dtype, (into) => {
    const input = windowOf(inMemory(planner, converted(planner, tensor, dtype)).access);
    const request = `{ kind: "complex", dtype: ${planner.capture(dtype)},
      forward: ${forward}, scale: ${forward ? 1 : planner.name(`1 / ${length}`)},
      shape: ${planner.name(list(shape))}, axes: ${planner.capture([shape.length - 1])},
      input: ${operandCode(input)}, output: ${operandCode(windowOf(into))} }`;
    planner.perform("fft", [request]);
  });
}

/** The solution for a square matrix and a vector or a matrix, both of one dtype that LAPACK has. The plan gives up if there is none. */
export function solved(planner: Planner, matrix: Tensor, sides: Tensor): Tensor {
  const { dtype } = matrix;
  const [n, k = "1"] = sides.shape;
  planner.require(`${matrix.shape.map((extent) => `${extent} === ${n}`).join(" && ")} &&
    ${n} > 0 && ${k} > 0 && ${n} <= ${MOST_UNKNOWNS}`);
  const turned = (tensor: Tensor): Tensor =>
    tensor.shape.length === 2 ? arranged(planner, tensor, [1, 0]) : tensor;
  return produced(planner, sides.shape, dtype, (into) => {
    const columnMajor = (tensor: Tensor): Access => {
      const source = turned(tensor);
      const access = scratchFor(planner, source.shape, dtype);
      fill(planner, source, access);
      return access;
    };
    const [factors, columns] = [matrix, sides].map(columnMajor);
    const [pivots, info] = [scratchFor(planner, [n], int64), scratchFor(planner, [], int32)];
    const factorize = (routine: string, count: Code, b: Code): void => {
      const request = `{ routine: "${routine}",
        dtype: ${planner.capture(dtype)}, count: 1, m: ${n}, n: ${n}, k: ${count}, isUpper: false, isUnit: false,
        buffers: [${memoryOf(factors)}, ${b}, null, ${memoryOf(pivots)}, ${memoryOf(info)}] }`;
      planner.perform("factorize", [request]);
    };
    factorize("getrf", "0", "null");
    planner.require(`${elementOf(planner, stored(info, [], int32)).parts[0]} === 0`);
    factorize("getrs", k, memoryOf(columns));
    fill(planner, turned(stored(columns, [...sides.shape].reverse(), dtype)), into);
  });
}
