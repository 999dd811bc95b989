/** Turns values into the MIME bundles that Jupyter shows. */
import { inspect } from "node:util";

export type Bundle = Record<string, unknown>;

/** An object with a method under this key renders itself. Deno's kernel uses the same one. */
export const RENDER: unique symbol = Symbol.for("Jupyter.display");

export function bundleOf(value: unknown): Bundle {
  const plain = { "text/plain": inspect(value, { depth: 4 }) };
  const render = (value as { [RENDER]?: unknown } | null | undefined)?.[RENDER];
  if (typeof render !== "function") {
    return plain;
  }
  const bundle: unknown = render.call(value);
  return typeof bundle === "object" ? { ...plain, ...bundle } : plain;
}
