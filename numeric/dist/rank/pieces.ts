/** A rank's pieces of the stores. Each is an ordinary packed array, whatever its dtype and shape. */

import type { View } from "../../backends/ranks/commands.js";
import { toDType } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { dispose } from "../../engine/lifetime.js";
import type { NDArray } from "../../engine/ndarray.js";
import { materialize } from "../../engine/scheduler.js";
import { packedAs } from "../../engine/transfer.js";

const pieces = new Map<number, NDArray>();

export function pieceOf(id: number): NDArray {
  const piece = pieces.get(id);
  if (piece === undefined) {
    throw new ValueError("this array was never finished, because the work that made it failed");
  }
  return piece;
}

export function arrayAt({ id, layout, dtype }: View): NDArray {
  return pieceOf(id).viewAs(layout, toDType(dtype));
}

/** Gives up a piece without freeing it. */
export function takePiece(id: number): NDArray {
  const piece = pieceOf(id);
  pieces.delete(id);
  return piece;
}

/** Makes a result, which nothing else will write, a piece. */
export function keep(id: number, array: NDArray): void {
  const piece = packedAs(array);
  materialize(piece.storage);
  pieces.set(id, piece);
}

export function free(ids: readonly number[]): void {
  for (const id of ids.filter((known) => pieces.has(known))) {
    const piece = takePiece(id);
    dispose(piece.base ?? piece);
  }
}

export function temporaries(): number[] {
  return [...pieces.keys()].filter((id) => id < 0);
}
