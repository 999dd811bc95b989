/** Lends a plain value the members of a NumPy scalar, so that `a.mean().round(2)` works. */
import { Complex } from "../../numeric/base/complex.js";
import { isScalar, type Scalar } from "../../numeric/base/scalar.js";
import {
  asarray,
  FROM_ARRAY,
  handover,
  NDArray,
  type Origin,
  unwrap,
} from "../../numeric/entries/cells.js";
import { SCALAR_DESCRIPTORS, SCALAR_METHODS } from "./scalar-names.js";
import { type Site, warnOnce } from "./warnings.js";

const MENDS: Readonly<Record<string, string>> = { dtype: "the array's own dtype" };

class Lent {
  readonly value: Scalar;
  readonly origin: Origin;
  readonly site: Site;

  constructor(value: Scalar, origin: Origin, site: Site) {
    this.value = value;
    this.origin = origin;
    this.site = site;
  }

  get real(): Scalar {
    return this.value instanceof Complex ? this.value.re : this.value;
  }

  get imag(): Scalar {
    const { value } = this;
    return value instanceof Complex ? value.im : typeof value === "boolean" ? false : 0;
  }

  get T(): Scalar {
    return this.value;
  }
}

function callOn(value: Scalar, name: string, values: unknown[]): unknown {
  const array = asarray(value);
  const result: unknown = Reflect.apply(Reflect.get(array, name), array, values);
  return result instanceof NDArray ? unwrap(result) : result;
}

function addMethod(owner: object, name: string, value: (...values: unknown[]) => unknown): void {
  Object.defineProperty(owner, name, { value, writable: true, configurable: true });
}

for (const name of SCALAR_METHODS) {
  addMethod(Lent.prototype, name, function (this: Lent, ...values: unknown[]): unknown {
    const result = callOn(this.value, name, values);
    // The array in between is float64 even for an int.
    if (name !== "astype" && name !== "mean") {
      handover.result = this.origin;
    }
    return result;
  });
}

for (const name of SCALAR_DESCRIPTORS) {
  Object.defineProperty(Lent.prototype, name, {
    get(this: Lent): undefined {
      if (this.origin & FROM_ARRAY) {
        const mend = MENDS[name] ?? `np.${name}(x)`;
        warnOnce(this.site, `an element or a total is a plain value, with no ${name}; use ${mend}`);
      }
      return undefined;
    },
  });
}

/** What stands before the dot, where the name after it is one that NumPy's scalars have. */
export function scalar(value: unknown, origin: Origin, site: Site): unknown {
  return isScalar(value) ? new Lent(value, origin, site) : value;
}
