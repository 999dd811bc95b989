/** Adds members to `NDArray` from outside, so that the class need not import the whole library. */

import { takesLiterals, takingLiterals } from "../../base/scalar.js";
import { takingKeywords } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { byName, METHODS } from "../signatures.js";
import { tapedIfFit } from "../taping.js";

const SIGNATURES = byName(METHODS);

export function addMembers(members: object & ThisType<NDArray>): void {
  for (const key of Reflect.ownKeys(members)) {
    const descriptor = Object.getOwnPropertyDescriptor(members, key);
    Object.defineProperty(NDArray.prototype, key, { ...descriptor, enumerable: false });
  }
}

/** Makes `a.name(…)` call `functions.name(a, …)`. */
export function addMethods(
  functions: Record<string, (array: NDArray, ...rest: never[]) => unknown>,
): void {
  for (const [name, plain] of Object.entries(functions)) {
    const target = tapedIfFit(name, plain);
    const { [name]: method } = {
      [name](this: NDArray, ...rest: never[]): unknown {
        return target(this, ...rest);
      },
    };
    const marked = takesLiterals(target) ? takingLiterals(method) : method;
    const signature = SIGNATURES.get(name);
    addMembers({ [name]: signature ? takingKeywords(name, signature, marked) : marked });
  }
}
