/** The kernels in compiled code, with the type, size and place of each parameter. */

import { native } from "../../backends/cuda/driver/native.js";
import { UNKNOWN } from "./c-types.js";
import { type Declared, listAt, nameIn } from "./source-text.js";

export interface Parameter {
  /** From the source, where it could be found. */
  readonly name: string | undefined;
  /** Its C++ type, with typedefs resolved, as in `float const*`. */
  readonly type: string;
  readonly offset: number;
  readonly bytes: number;
}

export interface Entry {
  readonly symbol: string;
  /** As the source would spell it, such as `filters::scale<float>`. */
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly parameterBytes: number;
}

const FROM_PTX: Partial<Record<string, string>> = { f32: "float", f64: "double" };

/** A name without its namespaces and template arguments. */
export function shortName(name: string): string {
  return name.replace(/<.*/, "").replace(/.*::/, "");
}

/** Splits `void name<…>(types…)`. */
export function splitSignature(signature: string): { name: string; types: string[] } {
  const text = signature.replaceAll("(anonymous namespace)::", "").replace(/^void /, "");
  const template = text.search(/[<(]/);
  const open = text[template] === "<" ? listAt(text, template).end : template;
  return { name: text.slice(0, open).trim(), types: listAt(text, open).items };
}

/** The symbols of kernels declared `extern "C"`, whose types only a probe can tell. */
export function plainSymbols(ptx: string): string[] {
  return [...ptx.matchAll(/\.entry\s+([\w$]+)/g)]
    .map(([, symbol]) => symbol)
    .filter((symbol) => native().demangle(symbol) === symbol);
}

export function entriesOf(
  ptx: string,
  declared: readonly Declared[],
  probed: ReadonlyMap<string, string[]>,
): Entry[] {
  const entries = [...ptx.matchAll(/\.entry\s+([\w$]+)\s*\(([^)]*)\)/g)].map(
    ([, symbol, list]): Entry => {
      const demangled = native().demangle(symbol);
      const { name, types } =
        demangled === symbol
          ? { name: symbol, types: probed.get(symbol) ?? [] }
          : splitSignature(demangled);
      const declarations = list.split(",").filter((text) => text.trim() !== "");
      const written = declared.find(
        (other) =>
          other.name === shortName(name) && other.parameters.length === declarations.length,
      );
      let end = 0;
      const parameters = declarations.map((text, at): Parameter => {
        const [, alignment, kind, bits, count = "1"] =
          /\.param\s+(?:\.align\s+(\d+)\s+)?\.([a-z]+)(\d+)[^[]*(?:\[(\d+)\])?/.exec(text) ?? [];
        const step = Number(alignment ?? Number(bits) / 8);
        const offset = Math.ceil(end / step) * step;
        const bytes = (Number(bits) / 8) * Number(count);
        end = offset + bytes;
        const type =
          types[at]?.replace(/ restrict\b/g, "") ??
          FROM_PTX[kind + bits] ??
          (/[us]/.test(kind) ? "an integer or a pointer" : UNKNOWN);
        return { name: written && nameIn(written.parameters[at]), type, offset, bytes };
      });
      return { symbol, name, parameters, parameterBytes: end };
    },
  );
  return [...new Map(entries.map((entry) => [entry.symbol, entry])).values()];
}
