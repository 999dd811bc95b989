/** What a value shows as. */

export type Bundle = Record<string, unknown>;

/** An object with a method under this key renders itself. Deno's kernel uses the same one. */
export const RENDER: unique symbol = Symbol.for("Jupyter.display");
