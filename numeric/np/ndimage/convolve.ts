import type { DTypeLike, DTypeName, DTypeSpelling } from "../../base/dtype.js";
import { complex64, float64, isInexact } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import type { Scalar } from "../../base/scalar.js";
import { allAxes, formatShape } from "../../base/shape.js";
import type { Axes, ShapeLike } from "../../engine/arguments.js";
import { bind, type Rest, toAxes, toChoice, toIntegers } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, DTypeOf, Or } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { pad } from "../manipulation/pad.js";
import { flip } from "../manipulation/rearrange.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { slide } from "../signal/sliding.js";
import { intoOutput, outputDType, perAxis } from "./arguments.js";

/** SciPy's names for what lies beyond the edges, and `np.pad`'s. */
const BORDERS = {
  reflect: "symmetric",
  mirror: "reflect",
  nearest: "edge",
  wrap: "wrap",
  constant: "constant",
  "grid-mirror": "symmetric",
  "grid-wrap": "wrap",
  "grid-constant": "constant",
} as const;
type Border = keyof typeof BORDERS;

export interface FilterOptions<D extends DTypeSpelling> {
  /** An array to write into, or the result's dtype. By default it is the input's. */
  output?: NDArray<Extract<D, DTypeName>> | DTypeLike<D> | null;
  /** What lies beyond the edges; "reflect" by default. */
  mode?: Border;
  /** The value there, for the mode "constant". */
  cval?: Scalar | NDArray;
  /** Shifts the weights along each axis. */
  origin?: ShapeLike;
  /** The axes that the weights have, if not all. */
  axes?: Axes;
}

/**
 * Convolves an array with weights of the same rank, keeping its shape.
 * @example np.ndimage.convolve(np.eye(4), np.full([3, 3], 1 / 9), { mode: "wrap" })
 */
export function convolve<T extends ArrayLike, D extends DTypeSpelling = never>(
  input: T,
  weights: ArrayLike,
  ...rest: Rest<
    [output: FilterOptions<D>["output"], mode: Border, cval: Scalar | NDArray, origin: ShapeLike],
    FilterOptions<D>
  >
): NDArray<Or<D, DTypeOf<T>>>;
export function convolve(input: unknown, ...rest: unknown[]): NDArray {
  const given = bind("convolve", rest, ["weights", "output", "mode", "cval", "origin"], ["axes"]);
  const [array, weights] = [toArray(input), toArray(given.weights)];
  const axes = toAxes(given.axes, array.ndim);
  if (weights.ndim !== axes.length || weights.size === 0) {
    throw new ValueError(
      `weights of shape ${formatShape(weights.layout.shape)} do not fit ${axes.length} axes`,
    );
  }
  const mode = BORDERS[toChoice(given.mode, "mode", Object.keys(BORDERS) as Border[], "reflect")];
  const origins = toIntegers(perAxis(given.origin ?? 0, "origin", axes.length), "origin");
  // As in SciPy, the origins follow the axes as given, and the weights follow them in rising order.
  const rising = axes.toSorted((a, b) => a - b);
  const kernel = reshapeTo(
    weights,
    allAxes(array.ndim).map((axis) => weights.layout.shape[rising.indexOf(axis)] ?? 1),
  );
  const widths = kernel.layout.shape.map((extent, axis) => {
    const after = Math.floor(extent / 2) + (origins[axes.indexOf(axis)] ?? 0);
    if (after < 0 || after >= extent) {
      throw new ValueError(`origin puts the centre outside the weights on axis ${axis}`);
    }
    return [extent - 1 - after, after];
  });
  const values = toArray(array, promote([array.dtype, weights.dtype, float64]));
  const usual = weights.dtype.kind === "c" ? promote([array.dtype, complex64]) : array.dtype;
  if (array.size === 0) {
    return intoOutput("convolve", values, given.output, usual);
  }
  const padded = pad(values, widths, {
    mode,
    ...(mode === "constant" && { constant_values: toArray(given.cval ?? 0) }),
  });
  const isTruncated = !isInexact(outputDType(given.output, usual));
  const result = slide(padded, flip(kernel), { skipsZeros: true, isTruncated });
  return intoOutput("convolve", result, given.output, usual);
}
