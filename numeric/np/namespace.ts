/** `np` as its users get it: the names of names.ts, with every argument available by name. */

import { tapedIfFit } from "./taping.js";
import "../backends/index.js";
import type { DTypeName } from "../base/dtype.js";
import { takingKeywords } from "../engine/arguments.js";
import * as names from "./names.js";
import * as signatures from "./signatures.js";

type Callable = (...given: never[]) => unknown;

/** So that a function with two names is still one function. */
const wrappers = new Map<unknown, Callable>();

/** Its class tells a namespace from an object of options, or of plain data. */
class Namespace {}

function namespaceOf<Module extends object>(
  module: Module,
  table: signatures.Signatures,
  parts: Partial<Module> = {},
): Module {
  const members: Record<string, unknown> = Object.fromEntries(
    Object.entries({ ...(module as object), ...parts }).map(([name, member]) => [
      name,
      tapedIfFit(name, member),
    ]),
  );
  for (const [name, signature] of signatures.byName(table)) {
    const target = members[name] as Callable;
    const wrapper = wrappers.get(target) ?? takingKeywords(name, signature, target);
    wrappers.set(target, wrapper);
    members[name] = wrapper;
  }
  return Object.freeze(
    Object.create(Namespace.prototype, Object.getOwnPropertyDescriptors(members)),
  );
}

/**
 * NumPy's functions, dtypes and constants. Keyword arguments go in a last object.
 * @example np.linspace(0, 1, { num: 5 })
 */
export const np: typeof names = namespaceOf(names, signatures.NP, {
  fft: namespaceOf(names.fft, signatures.FFT),
  lib: namespaceOf(
    names.lib,
    {},
    { stride_tricks: namespaceOf(names.lib.stride_tricks, signatures.STRIDE_TRICKS) },
  ),
  linalg: namespaceOf(names.linalg, signatures.LINALG),
  ndimage: namespaceOf(names.ndimage, signatures.NDIMAGE),
  special: namespaceOf(names.special, signatures.SPECIAL),
  testing: namespaceOf(names.testing, signatures.TESTING),
});

/** The classes, for use as types. */
export declare namespace np {
  type ndarray<D extends DTypeName = DTypeName> = names.ndarray<D>;
  namespace linalg {
    type Matmul = names.linalg.Matmul;
  }
  namespace random {
    type Generator = names.random.Generator;
  }
}
