/** `alpha · a @ b + beta · c`, planned once and executed many times. */

import { Closable } from "../../backends/cuda/resource.js";
import { toQueue } from "../../backends/cuda/streams/queue.js";
import type { Stream } from "../../backends/cuda/streams/stream.js";
import { Complex } from "../../base/complex.js";
import type { DType, DTypeName } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import type { Scalar } from "../../base/scalar.js";
import { broadcastsTo, commonShape, formatShape, sizeOf } from "../../base/shape.js";
import { bind, isNone, toNumber } from "../../engine/arguments.js";
import type { Backend, DeviceName, StructuredProduct } from "../../engine/backend.js";
import { currentBackend, onBackend, openBackend } from "../../engine/device.js";
import type { NDArray } from "../../engine/ndarray.js";
import { perform, STRUCTURED_ROUTINES } from "../../engine/primitives.js";
import { materialize } from "../../engine/scheduler.js";
import { packedAs, unwrap } from "../../engine/transfer.js";
import type { ArrayLike, Common, Item } from "../../engine/types.js";
import { allocateArray, memoriesOf } from "../../engine/values.js";
import { toArray } from "../creation/convert.js";
import { op } from "../elementwise/op.js";
import { deliver } from "../elementwise/output.js";
import { type ProductOut, matmul as product } from "./products.js";
import type { Qualified, Qualifier } from "./qualifiers.js";
import { expanded, oriented, qualifiedShape, toQualified } from "./qualifiers.js";

export interface MatmulOperands {
  /** Added to the product. It needs `beta`. */
  c?: ArrayLike | null;
  alpha?: number | Complex;
  beta?: number | Complex;
}

export interface MatmulOptions extends MatmulOperands {
  /** The structure of `a`, `b` and `c`, which chooses the routine. */
  qualifiers?: readonly Qualifier[];
  /** Where it runs. By default, where `np` does, or on the stream's device. */
  execution?: DeviceName;
  stream?: Stream | null;
  /** A function, or an object such as `console`, that is told what was chosen. */
  logger?: ((message: string) => void) | { info(message: string): void };
}

const KEYS = ["c", "alpha", "beta", "qualifiers", "execution", "stream", "logger"] as const;
const LETTERS: Partial<Record<DTypeName, string>> = {
  float32: "s",
  float64: "d",
  complex64: "c",
  complex128: "z",
};
const ROUTINES = { general: "gemm", ...STRUCTURED_ROUTINES };

interface Operands {
  readonly a: NDArray;
  readonly b: NDArray;
  readonly c: NDArray | null;
  readonly alpha: Scalar;
  readonly beta: Scalar;
}

interface Plan {
  readonly dtype: DType;
  /** The operand whose structure the routine uses, if any. */
  readonly side: 0 | 1 | null;
  readonly routine: string;
}

function toFactor(value: unknown, name: string): Scalar {
  return value instanceof Complex ? value : toNumber(value, name);
}

function toOperands({ a, b, c, alpha, beta }: Partial<Record<keyof Operands, unknown>>): Operands {
  if (isNone(c) !== isNone(beta) && !(isNone(c) && beta === 0)) {
    throw new ValueError(
      isNone(c)
        ? "beta scales c, which was not given"
        : "c requires beta, the factor that it is added with",
    );
  }
  return {
    a: toArray(a),
    b: toArray(b),
    c: isNone(c) ? null : toArray(c),
    alpha: toFactor(alpha ?? 1, "alpha"),
    beta: toFactor(beta ?? 0, "beta"),
  };
}

/** Row-major memory is the transpose to BLAS, so the side and the triangle swap. */
function multiplyStructured(
  matrix: NDArray,
  other: NDArray,
  { kind, isUpper, isUnit }: Qualified,
  { dtype, side }: Plan,
): NDArray {
  const [n, m] = other.ndim === 2 ? other.shape : side === 0 ? [other.size, 1] : [1, other.size];
  const result = allocateArray(other.layout.shape, dtype);
  const [a, b, out] = memoriesOf(packedAs(matrix, dtype), packedAs(other, dtype), result);
  perform("multiplyStructured", {
    structure: kind as StructuredProduct["structure"],
    dtype,
    m,
    n,
    isLeft: side === 1,
    isUpper: !isUpper,
    isUnit,
    buffers: [a, b, out],
  });
  return result;
}

/**
 * A product that is checked and planned once, and executed on operands of the same shapes and dtypes.
 *
 * @example
 * const product = new np.linalg.Matmul(np.eye(2), np.ones([2, 2]), { qualifiers: ["symmetric"] }); product.execute()
 */
export class Matmul extends Closable {
  readonly #qualifiers: readonly Qualified[];
  readonly #execution: Backend | null;
  readonly #stream: unknown;
  readonly #log: (message: string) => void;
  #operands: Operands | null;
  #plan: Plan | null = null;

  constructor(a: ArrayLike, b: ArrayLike, options?: MatmulOptions) {
    super();
    const {
      qualifiers = [],
      execution,
      stream,
      logger,
      ...given
    } = bind("matmul", [options], [], KEYS);
    if (!Array.isArray(qualifiers) || qualifiers.length > 3) {
      throw new TypeError(
        `qualifiers must be a list with at most one for each of a, b and c, not ${describe(qualifiers)}`,
      );
    }
    const info =
      typeof logger === "function" ? logger : (logger as { info?: unknown } | undefined)?.info;
    if (!isNone(logger) && typeof info !== "function") {
      throw new TypeError(
        `logger must be a function or have an info method, not ${describe(logger)}`,
      );
    }
    this.#log = (message) => typeof info === "function" && info.call(logger, `matmul: ${message}`);
    this.#operands = toOperands({ a, b, ...given });
    this.#qualifiers = [0, 1, 2].map((at) => toQualified(qualifiers[at]));
    this.#execution = isNone(execution) ? null : openBackend(execution);
    this.#stream = stream;
  }

  get #current(): Operands {
    if (this.#operands === null) {
      throw new ValueError("this Matmul has been closed");
    }
    return this.#operands;
  }

  #choose(): Plan {
    const { a, b, c } = this.#current;
    const [left, right] = [a, b].map((array, at) => qualifiedShape(array, this.#qualifiers[at]));
    const batch = commonShape([left.slice(0, -2), right.slice(0, -2)]);
    if (
      batch === null ||
      left.length === 0 ||
      left.at(-1) !== right.at(right.length > 1 ? -2 : -1)
    ) {
      throw new ValueError(
        `matmul(): shapes ${formatShape(left)} and ${formatShape(right)} are not aligned`,
      );
    }
    const shape = [...batch, ...left.slice(-2, -1), ...(right.length > 1 ? right.slice(-1) : [])];
    if (c !== null && !broadcastsTo(qualifiedShape(c, this.#qualifiers[2]), shape)) {
      throw new ValueError(
        `c has shape ${formatShape(c.layout.shape)}, but the product has shape ${formatShape(shape)}`,
      );
    }
    const dtype = promote([a.dtype, b.dtype]);
    const letter = LETTERS[dtype.name];
    const structured = this.#qualifiers.slice(0, 2).findIndex(({ kind }) => kind !== "general");
    const side =
      structured < 0 || letter === undefined || batch.length > 0 || sizeOf(shape) === 0
        ? null
        : (structured as 0 | 1);
    const kind = side === null ? "general" : this.#qualifiers[side].kind;
    const routine =
      letter === undefined
        ? `a general product of ${dtype}`
        : letter + ROUTINES[kind === "hermitian" && dtype.kind !== "c" ? "symmetric" : kind];
    this.#log(
      `chose ${routine} for ${formatShape(left)} @ ${formatShape(right)}${side === null ? "" : `, with ${"ab"[side]} ${kind}`}`,
    );
    this.#qualifiers.slice(0, 2).forEach((qualifier, at) => {
      if (at !== side && qualifier.kind !== "general") {
        this.#log(
          `${"ab"[at]} is written out in full, since no routine takes it as ${qualifier.kind} here`,
        );
      }
    });
    return { dtype, side, routine };
  }

  /** Checks the shapes and chooses the routine, whose name it returns. `execute` does this if need be. */
  plan(): string {
    this.#plan ??= this.#choose();
    return this.#plan.routine;
  }

  /** Replaces some operands with others of the same shape and dtype. */
  resetOperands(operands: MatmulOperands & { a?: ArrayLike; b?: ArrayLike }): void {
    const old = this.#current;
    const given = bind("resetOperands", [operands], [], ["a", "b", "c", "alpha", "beta"]);
    const fresh = toOperands({ ...old, ...given });
    for (const name of ["a", "b", "c"] as const) {
      const [was, is] = [old[name], fresh[name]].map((array) =>
        array === null ? "absent" : `${array.dtype} of shape ${formatShape(array.layout.shape)}`,
      );
      if (was !== is) {
        throw new ValueError(`the plan has ${name} ${was}, not ${is}; make a new Matmul`);
      }
    }
    this.#operands = fresh;
  }

  #compute(plan: Plan): NDArray {
    const { a, b, c, alpha, beta } = this.#current;
    const { side } = plan;
    const qualifiers = this.#qualifiers;
    const [left, right, added] = [a, b, c].map(
      (array, at) =>
        array &&
        (at === side
          ? oriented(array, qualifiers[at])
          : expanded(oriented(array, qualifiers[at]), qualifiers[at])),
    ) as [NDArray, NDArray, NDArray | null];
    this.#log(`running ${plan.routine} on ${currentBackend().name}`);
    const plain =
      side === null
        ? toArray(product(left, right), plan.dtype)
        : multiplyStructured(
            side === 0 ? left : right,
            side === 0 ? right : left,
            qualifiers[side],
            plan,
          );
    const scaled = alpha === 1 ? plain : op.multiply(plain, alpha);
    // As in BLAS, a beta of 0 keeps a NaN in c out of the result.
    const result = added === null || beta === 0 ? scaled : op.add(scaled, op.multiply(added, beta));
    materialize(result.storage);
    return result;
  }

  /** Computes it with the operands' present values, into a new array. */
  execute(options?: { stream?: Stream | null }): Item;
  execute(options?: unknown): NDArray | Scalar {
    const stream = bind("execute", [options], [], ["stream"]).stream ?? this.#stream;
    this.plan();
    const compute = (): NDArray | Scalar => unwrap(this.#compute(this.#plan as Plan));
    if (isNone(stream)) {
      return onBackend(this.#execution ?? currentBackend(), compute);
    }
    const queue = toQueue(stream);
    if (this.#execution !== null && this.#execution.name !== queue.backend.name) {
      throw new ValueError(
        `execution is "${this.#execution.name}", but the stream is on "${queue.backend.name}"`,
      );
    }
    return queue.scope(compute);
  }

  /** Lets go of the operands. */
  close(): void {
    this.#operands = null;
    this.#plan = null;
  }
}

/**
 * The matrix product, as `np.matmul`. With options it is `alpha * a @ b + beta * c`, by the BLAS routine that
 * suits the qualifiers.
 *
 * @example
 * np.linalg.matmul(np.eye(2), np.eye(2), { c: np.ones([2, 2]), beta: 2, qualifiers: ["symmetric"] })
 */
export function matmul<A extends ArrayLike, B extends ArrayLike>(
  x1: A,
  x2: B,
  out?: ProductOut,
): Item<Common<A, B>>;
export function matmul(
  x1: ArrayLike,
  x2: ArrayLike,
  options: MatmulOptions & { out?: NDArray | null },
): Item;
export function matmul(x1: ArrayLike, x2: ArrayLike, ...rest: unknown[]): NDArray | Scalar {
  const { out, ...options } = bind("matmul", rest, ["out"], KEYS);
  if (Object.keys(options).length === 0) {
    return product(x1, x2, out as NDArray);
  }
  const result = new Matmul(x1, x2, options as MatmulOptions).execute();
  const finish = (): NDArray | Scalar =>
    isNone(out) ? result : deliver("matmul", toArray(result), out);
  return isNone(options.stream) ? finish() : toQueue(options.stream).within(finish);
}
