/** Adds members to `NDArray` from outside, so that the class need not import the whole library. */
import { NDArray } from "../core/ndarray.js";
import { takesLiterals, takingLiterals } from "../core/scalar.js";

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
  for (const [name, target] of Object.entries(functions)) {
    const { [name]: method } = {
      [name](this: NDArray, ...rest: never[]): unknown {
        return target(this, ...rest);
      },
    };
    addMembers({ [name]: takesLiterals(target) ? takingLiterals(method) : method });
  }
}
