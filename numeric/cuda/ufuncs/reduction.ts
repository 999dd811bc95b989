import { toQueue } from "../../backends/cuda/streams/queue.js";
import { ValueError } from "../../base/errors.js";
import { broadcastStrides } from "../../base/layout.js";
import { allAxes, sizeOf } from "../../base/shape.js";
import type { Axes } from "../../engine/arguments.js";
import { bind, isNone, splitOptions, toAxes, toFlag, toText } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, Item } from "../../engine/types.js";
import { shapeOf } from "../../np/elementwise/operands.js";
import { deliver, toOutput } from "../../np/elementwise/output.js";
import type { Kernel } from "../kernels/kernel.js";
import type { OnStream } from "../memory/buffer.js";
import { parseSlots, resolveTypes, toSlot } from "./signature.js";
import { BLOCK, Call, type Naming, newOutput, spelledType, toNaming } from "./writer.js";

export interface ReductionCode {
  /** An expression of the inputs. */
  map: string;
  /** An expression that combines `a` and `b`, in any order. */
  reduce: string;
  /** The value of nothing. */
  identity: string | number;
  /** A statement that sets the output from `a`. By default it is assigned. */
  post?: string;
  /** The C++ type of `a` and `b`, by default the output's. */
  reduceType?: string;
}

export type UserReduction = (
  ...values: (ArrayLike | (OnStream & { axis?: Axes; keepdims?: boolean; out?: NDArray }))[]
) => Item;

const KEYS = ["map", "reduce", "identity", "post", "reduceType", "name", "preamble"] as const;

/**
 * Makes a function that maps arrays that broadcast and reduces the values along axes, in CUDA C++.
 *
 * @example
 * const norm = cuda.reduction("T x", "T y", { map: "x * x", reduce: "a + b", identity: 0, post: "y = sqrt(a)" })
 */
export function reduction(
  inputs: string,
  output: string,
  code: ReductionCode & Partial<Naming>,
): UserReduction;
export function reduction(
  inputs: unknown,
  output: unknown,
  options: unknown,
): (...given: unknown[]) => Item {
  const [reads, [write, ...extra]] = [
    parseSlots(inputs, "the inputs"),
    parseSlots(output, "the output"),
  ];
  if (write === undefined || extra.length > 0 || [...reads, write].some(({ isRaw }) => isRaw)) {
    throw new ValueError("a reduction has one output, and no raw array");
  }
  const given = bind("reduction", [options], [], KEYS);
  const naming = toNaming(given, "reduction");
  const [map, reduce, post] = [
    toText(given.map, "map"),
    toText(given.reduce, "reduce"),
    toText(given.post ?? `${write.name} = a`, "post"),
  ];
  const identity =
    typeof given.identity === "number"
      ? String(given.identity)
          .replace("Infinity", "__int_as_float(0x7f800000)")
          .replace("NaN", "__int_as_float(0x7fc00000)")
      : toText(given.identity, "identity");
  const kernels = new Map<string, Kernel>();

  return (...all) => {
    const [values, rest] = splitOptions(all);
    const { axis, keepdims, out, stream } = bind(
      naming.name,
      rest,
      [],
      ["axis", "keepdims", "out", "stream"],
    );
    if (values.length !== reads.length) {
      throw new TypeError(`${naming.name}() takes ${reads.length} inputs, not ${values.length}`);
    }
    const dtypes = resolveTypes([...reads, write], [...values, toOutput(out) ?? undefined]);
    const arrays = values.map((value, at) => toSlot(reads[at], dtypes[at], value));
    const shape = shapeOf(arrays);
    const reduced = toAxes(axis, shape.length);
    const kept = allAxes(shape.length).filter((at) => !reduced.includes(at));
    const [outer, inner] = [kept, reduced].map((axes) => axes.map((at) => shape[at]));
    const result = newOutput(
      toFlag(keepdims, "keepdims", false)
        ? shape.map((extent, at) => (kept.includes(at) ? extent : 1))
        : outer,
      dtypes[reads.length],
      stream,
    );
    /** This many neighbouring threads make each value. */
    const width = Math.min(2 ** Math.ceil(Math.log2(Math.max(sizeOf(inner), 1))), BLOCK);

    const call = new Call();
    const [outputs, length, lanes] = [sizeOf(outer), sizeOf(inner), width].map((count) =>
      call.number(count),
    );
    const [[locateOuter, outside], [locateInner, inside]] = [
      call.coordinates("_i", outer),
      call.coordinates("_j", inner),
    ];
    const variables = arrays.map((array, at) =>
      call.variable(
        reads[at],
        array,
        false,
        [...kept, ...reduced].map((place) => broadcastStrides(array.layout, shape)[place]),
        [...outside, ...inside],
      ),
    );
    const body = `typedef ${toText(given.reduceType ?? spelledType(result.dtype), "reduceType")} _T;
__shared__ alignas(_T) unsigned char _bytes[${BLOCK} * sizeof(_T)];
_T* const _own = (_T*)_bytes + threadIdx.x;
const auto _combine = [&](_T a, _T b) -> _T { return (${reduce}); };
const int _lane = threadIdx.x % ${lanes}, _rows = ${BLOCK} / ${lanes};
for (long long _first = blockIdx.x * (long long)_rows; _first < ${outputs}; _first += gridDim.x * (long long)_rows) {
  const long long _i = _first + threadIdx.x / ${lanes};
  ${locateOuter}
  _T _total = _T(${identity});
  for (long long _j = _lane; _i < ${outputs} && _j < ${length}; _j += ${lanes}) {
    ${locateInner}
    ${variables.join("\n")}
    _total = _combine(_total, _T(${map}));
  }
  for (int _step = ${lanes} / 2; _step > 0; _step /= 2) {
    *_own = _total;
    __syncthreads();
    if (_lane < _step) _total = _combine(_total, _own[_step]);
    __syncthreads();
  }
  if (_lane == 0 && _i < ${outputs}) {
    const _T a = _total;
    ${call.variable(write, result, true, [result.itemsize], ["_i"])}
    ${post}
  ;}
}`;
    call.launch(kernels, naming, body, sizeOf(outer) * width, stream);
    const finish = (): Item => deliver(naming.name, result, out) as Item;
    return isNone(stream) ? finish() : toQueue(stream).within(finish);
  };
}
