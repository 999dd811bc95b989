/** Compiles functions as a cell does, to call them in this process. */
import { compileFunction } from "node:vm";
import { Language } from "../../dist/kernel-server/compiler/language.js";
import { asRuntime, expressions } from "../../dist/kernel-server/evaluator/expressions.js";
import { np } from "../../dist/numeric/index.js";

const language = new Language();
const runtime = asRuntime({ ...expressions, variable: () => ({ value: np }), peek: () => np });

/** Takes the parameters and the body of each. */
export function inFunction(functions) {
  const texts = functions.map(([parameters, body]) => `(${parameters}) => { ${body} }`);
  const { script, failure } = language.compileCell(`[${texts.join(",\n")}]`, "In[1]", "off");
  if (failure !== undefined) {
    throw new Error(failure.message);
  }
  const compiled = {};
  compileFunction(script.code, ["$warpbook", "$compiled"])(runtime, compiled);
  compiled.run();
  return compiled.result;
}
