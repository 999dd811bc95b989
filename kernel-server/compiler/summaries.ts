/** Works out ahead the origin of a call's result, where a hot loop calls a function of plain numbers. */
import type TS from "typescript";
import { positionOf } from "./bindings.js";
import { callsNothing } from "./callees.js";
import { type Derivation, joined } from "./derivations.js";
import type { Origins } from "./origins.js";
import type { Proof } from "./proof.js";
import { resultsOf } from "./syntax.js";
import type { Held, Local } from "./variable-origins.js";

/** Undefined where the function must be asked when it runs. Either branch of a choice counts. */
export function summaryOf(
  origins: Origins,
  proof: Proof,
  node: TS.CallExpression,
): Derivation<Held> | undefined {
  const [signature, overload] = proof.typeOf(node.expression).getCallSignatures();
  const callee = signature?.declaration;
  const results = callee && !overload ? resultsOf(callee) : [];
  const isSimple =
    callee?.getSourceFile() === node.getSourceFile() &&
    results.length > 0 &&
    callee.parameters.length === node.arguments.length &&
    [node, ...node.arguments].every((part) => proof.isPrimitive(part)) &&
    callsNothing(callee) &&
    origins.isPlainCode(results[0]);
  if (!isSimple) {
    return undefined;
  }
  const seen = new Set<Local>();
  const follow = ({ bits, sources }: Derivation<Held>): Derivation<Held> =>
    joined({ bits, sources: [] }, ...sources.flatMap(followOne));
  const followOne = (source: Held): Derivation<Held>[] => {
    if (source.kind === "argument" && source.node.parent === callee) {
      return [origins.of(node.arguments[positionOf(source.node)])];
    }
    if (source.kind === "kept") {
      return source.options.map(([, option]) => follow(origins.variables.expand(option)));
    }
    if (source.kind === "twin" && !seen.has(source.local)) {
      seen.add(source.local);
      return [...source.local.stores.values()].map(follow);
    }
    const bits = source.kind === "member" ? origins.derivations.declared(source.node) : 0;
    return [{ bits, sources: source.kind === "session" ? [source] : [] }];
  };
  return follow(origins.of(...results));
}
