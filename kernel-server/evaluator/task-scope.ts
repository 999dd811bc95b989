/** Lets a cell's function run on a rank. This module is loaded there. */

import type { Origin } from "../../numeric/entries/cells.js";
import { asRuntime, expressions } from "./expressions.js";
import type { Box } from "./variables.js";

/** The top-level names that compiled code mentions. compiler/names.ts gives them their suffix. */
export function boxedNames(source: string): string[] {
  return [
    ...new Set(Array.from(source.matchAll(/([\p{ID_Continue}$]+)\$cell\b/gu), ([, name]) => name)),
  ];
}

/** The variables that compiled code needs. `values` is filled before any of it runs. */
export function scopeFor(
  source: string,
  values: Record<string, unknown>,
  globals: Record<string, unknown>,
): Record<string, unknown> {
  const peek = (name: string): unknown =>
    Object.hasOwn(values, name) ? values[name] : (globals[name] ?? Reflect.get(globalThis, name));
  const boxOf = (name: string): Box => ({
    get origin(): Origin {
      return Number(values[`${name}$origin`] ?? 0);
    },
    get value(): unknown {
      if (peek(name) === undefined && !Object.hasOwn(values, name)) {
        throw new ReferenceError(`${name} is not defined on a rank`);
      }
      return peek(name);
    },
    set value(_: unknown) {
      throw new TypeError(
        `a task cannot assign to the notebook's variable ${name}; return the value, or use reduces`,
      );
    },
  });
  const identity = (value: unknown): unknown => value;
  return {
    ...globals,
    ...Object.fromEntries(Array.from(source.matchAll(/\$site\w+/g), ([name]) => [name, undefined])),
    $warpbook: asRuntime({ ...expressions, peek, thrown: identity, discarded: identity }),
    ...Object.fromEntries(boxedNames(source).map((name) => [`${name}$cell`, boxOf(name)])),
  };
}
