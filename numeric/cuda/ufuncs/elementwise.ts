import { ValueError } from "../../base/errors.js";
import { broadcastStrides, isPacked } from "../../base/layout.js";
import { broadcastShapes, formatShape, sameShape, sizeOf } from "../../base/shape.js";
import { bind, isNone, splitOptions, toCount, toText } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { packedAs } from "../../engine/transfer.js";
import type { ArrayLike } from "../../engine/types.js";
import { toTarget } from "../../np/elementwise/output.js";
import type { Kernel } from "../kernels/kernel.js";
import type { OnStream } from "../memory/buffer.js";
import { parseSlots, resolveTypes, toSlot } from "./signature.js";
import { apartFrom, BLOCK, Call, type Naming, newOutput, toNaming } from "./writer.js";

/** It takes the inputs, then perhaps the outputs. Several outputs come as a list. */
export type Elementwise<Outputs extends string> = (
  ...values: (
    | ArrayLike
    | (OnStream & { /** The number of elements, if every array is raw. */ size?: number })
  )[]
) => Outputs extends `${string},${string}` ? NDArray[] : NDArray;

/**
 * Makes a function that runs CUDA C++ on each element of arrays that broadcast. A letter stands for any dtype. The
 * code may use `i` and `_size`, and index a `raw` array by hand.
 *
 * @example
 * const squaredDiff = cuda.elementwise("T x, T y", "T z", "z = (x - y) * (x - y)")
 */
export function elementwise<Outputs extends string>(
  inputs: string,
  outputs: Outputs,
  operation: string,
  options?: Partial<Naming>,
): Elementwise<Outputs>;
export function elementwise(
  inputs: unknown,
  outputs: unknown,
  operation: unknown,
  options?: unknown,
): (...given: unknown[]) => NDArray | NDArray[] {
  const [reads, writes] = [parseSlots(inputs, "the inputs"), parseSlots(outputs, "the outputs")];
  const slots = [...reads, ...writes];
  const naming = toNaming(bind("elementwise", [options], [], ["name", "preamble"]), "elementwise");
  const code = toText(operation, "the operation");
  const kernels = new Map<string, Kernel>();

  return (...given) => {
    const [values, rest] = splitOptions(given);
    const { stream, size } = bind(naming.name, rest, [], ["stream", "size"]);
    if (values.length !== reads.length && values.length !== slots.length) {
      throw new TypeError(
        `${naming.name}() takes ${reads.length} inputs, and then perhaps ${writes.length} outputs, but got ${values.length} arguments`,
      );
    }
    const dtypes = resolveTypes(slots, values);
    const arrays = values.map((value, at) =>
      toSlot(slots[at], dtypes[at], at < reads.length ? value : toTarget(naming.name, value)),
    );
    const shapes = arrays.filter((_, at) => !slots[at].isRaw).map(({ layout }) => layout.shape);
    if (isNone(size) ? shapes.length === 0 : shapes.some(({ length }) => length > 0)) {
      throw new ValueError(
        `${naming.name}() needs { size } if all its arrays are raw, and only then`,
      );
    }
    const shape = isNone(size) ? broadcastShapes(shapes) : [toCount(size, "size")];
    const results = writes.map((slot, at) => {
      const result =
        arrays[reads.length + at] ?? newOutput(shape, dtypes[reads.length + at], stream);
      if (
        slot.isRaw
          ? !isPacked(result.layout, result.itemsize)
          : !sameShape(result.layout.shape, shape)
      ) {
        throw new ValueError(
          `the output ${slot.name} must ${slot.isRaw ? "be packed" : `have shape ${formatShape(shape)}`}`,
        );
      }
      return result;
    });
    const operands = reads.map(({ isRaw }, at) =>
      apartFrom(results, isRaw ? packedAs(arrays[at]) : arrays[at], !isRaw),
    );

    const call = new Call();
    const count = call.number(sizeOf(shape));
    const [locating, coordinates] = call.coordinates("i", shape);
    const variables = [...operands, ...results].map((array, at) =>
      slots[at].isRaw
        ? call.variable(slots[at], array, at >= reads.length, [], [])
        : call.variable(
            slots[at],
            array,
            at >= reads.length,
            broadcastStrides(array.layout, shape),
            coordinates,
          ),
    );
    // The code may end in a comment, so its semicolon has a line of its own.
    const body = `const long long _size = ${count};
for (long long i = blockIdx.x * ${BLOCK}ll + threadIdx.x; i < _size; i += gridDim.x * ${BLOCK}ll) {
${locating}
${variables.join("\n")}
#line 1
${code}
;}`;
    call.launch(kernels, naming, body, sizeOf(shape), stream);
    return results.length === 1 ? results[0] : results;
  };
}
