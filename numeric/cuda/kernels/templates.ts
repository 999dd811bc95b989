/** Works out the arguments of a template kernel from those of a launch. */
import { NDArray } from "../../engine/ndarray.js";
import { cTypeOf } from "./c-types.js";
import { type Declared, nameIn } from "./source-text.js";

/** A type parameter takes the dtype of the first array passed for a pointer to it. */
export function deduce(
  name: string,
  { parameters, templateParameters }: Declared,
  values: readonly unknown[],
): string {
  const found: string[] = [];
  for (const text of templateParameters) {
    const type = /^(?:class|typename)\s+(\w+)/.exec(text)?.[1];
    const pointsToType = new RegExp(
      `^(?:(?:const|volatile)\\s+)*${type}(?:\\s+const)?\\s*\\*[^*]*$`,
    );
    const array = values.find(
      (value, at) =>
        value instanceof NDArray && type !== undefined && pointsToType.test(parameters[at] ?? ""),
    );
    if (array instanceof NDArray) {
      found.push(cTypeOf(array.dtype));
    } else if (text.includes("=")) {
      break;
    } else {
      throw new TypeError(
        `${name} is a template, and its arguments do not tell ${nameIn(text) ?? text}; name it in full, as in ${name}.of("float", 16)`,
      );
    }
  }
  return `${name}<${found.join(", ")}>`;
}
