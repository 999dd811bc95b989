/**
 * A statement in a loop often makes an array that is dead by its next turn, which the cell compiler can
 * prove. Nothing can see that array any more, so the statement writes its next result into it.
 */

import type { DType } from "../../base/dtype.js";
import type { Layout } from "../../base/layout.js";
import { sameShape } from "../../base/shape.js";
import type { Backend } from "../backend.js";
import { heap } from "../heap.js";
import { spend } from "../lifetime.js";
import { NDArray } from "../ndarray.js";
import { scopes } from "../values.js";
import { apart } from "./source.js";

const { storageOf } = NDArray;
const spendApart = apart(spend);

export class Spare {
  #array: NDArray | null = null;
  #isListed = false;

  /** `array` came from this statement, and owns its memory. */
  put(array: NDArray): void {
    if (!this.#isListed) {
      // So that no memory is kept for a loop that has ended.
      heap.keepers.push(() => this.#drop());
      this.#isListed = true;
    }
    this.#array = array;
  }

  #drop(): void {
    this.#array = null;
    this.#isListed = false;
  }

  /** The dead array, if it will do for a packed result. Otherwise its memory is freed, for the result to take. */
  take(layout: Layout, dtype: DType, backend: Backend): NDArray | null {
    const array = this.#array;
    this.#array = null;
    const storage = array === null ? null : storageOf(array);
    const allocation = storage?.allocation;
    if (storage === null || allocation == null) {
      return null;
    }
    if (
      storage.dtype === dtype &&
      (storage.layout === layout || sameShape(storage.layout.shape, layout.shape)) &&
      allocation.backend === backend &&
      allocation.readers.length === 0 &&
      backend.executor !== undefined
    ) {
      storage.scope = scopes.current;
      return array;
    }
    spendApart(array as NDArray);
    return null;
  }
}
