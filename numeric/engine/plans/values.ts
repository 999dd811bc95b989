/** What a planner knows of the values in a statement. Their sizes, strides and numbers are `Code`. */

import type { DType } from "../../base/dtype.js";
import type { Node } from "../graph.js";
import type { Origin } from "../origin.js";
import type { Code } from "./source.js";

export interface Block {
  /** The back end's `Memory`. The first call writes the code that finds it. */
  readonly memory: () => Code;
  readonly bytes: Code;
  /** The array that it belongs to, unless the plan made it for its own use. */
  readonly array: Code | null;
}

/** Where the elements of a loop lie, in bytes. Without a block, it stands for those offsets themselves. */
export interface Access {
  readonly block: Block | null;
  readonly offset: Code;
  readonly strides: readonly Code[];
}

/** Carries an access over a tensor's own axes to the axes of the loop that computes it. */
export type Reindexing = (access: Access) => Access;

/** Makes the leaves of one loop's program. */
export interface Leaves {
  load(access: Access, dtype: DType): Node;
  gather(from: Access, offsets: Node, dtype: DType): Node;
  /** The parts are one number, or two for a complex dtype, and fit the dtype. */
  constant(parts: readonly Code[], dtype: DType): Node;
}

/** An array, which need not be in memory: a view of it, or an operation on it, only changes `node`. */
export interface Tensor {
  readonly kind: "tensor";
  readonly dtype: DType;
  readonly shape: readonly Code[];
  readonly node: (leaves: Leaves, reindex: Reindexing) => Node;
  /** Of computing one element, in additions. */
  readonly cost: number;
  /** Set if it is in memory already. */
  readonly access?: Access;
  /** Set if it takes loops of its own, as a reduction does. They write it into a new, packed block. */
  readonly fill?: (into: Access) => void;
  /** Computing it checks indices, so each element must be computed, and before anything is written. */
  readonly canFail?: boolean;
  /** It reads no memory. */
  readonly isConstant?: boolean;
  /** A user would see it as a view of another array. */
  readonly isView?: boolean;
}

/** `values[mask]`, where the mask has the shape of the values, or lies along their first axis. Work on it can often be done on all of them. */
export interface Masked {
  readonly kind: "masked";
  readonly mask: Tensor;
  readonly values: Tensor;
}

export interface Plain {
  readonly kind: "plain";
  readonly type: "number" | "boolean" | "bigint" | "complex";
  /** One number or boolean, or the two parts of a complex number. A bigint has become a number. */
  readonly parts: readonly Code[];
  /** Set where the code shows which it counts as; see `Literal`. */
  readonly spelling?: "int" | "float" | "named float";
  /** It is a safe integer. */
  readonly isWhole?: boolean;
  /** Set for a number that is written out. */
  readonly known?: number;
  /** The part of its origin that is known while planning. */
  readonly origin: Origin;
  /** The bits of the plan's `floats` argument that would make it a float. */
  readonly floats: number;
}

/** Text, null, a dtype or the like, which is the same at each run. */
export interface Fixed {
  readonly kind: "fixed";
  readonly value: unknown;
}

export interface List {
  readonly kind: "list";
  readonly items: readonly Value[];
}

/** A last argument such as `{ axis: 0 }`. */
export interface Options {
  readonly kind: "options";
  readonly entries: readonly (readonly [name: string, Value])[];
}

/** Anything that plans do not look into. */
export interface Opaque {
  readonly kind: "opaque";
  /** Set for a string. */
  readonly text?: Code;
}

export type Value = Tensor | Masked | Plain | Fixed | List | Options | Opaque;

export function plain(type: Plain["type"], code: Code, origin: Origin = 0, floats = 0): Plain {
  return { kind: "plain", type, parts: [code], origin, floats };
}
