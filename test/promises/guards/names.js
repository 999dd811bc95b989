/**
 * Asks a running build for its names, and where each parameter stands.
 *
 * No probe lets a function do its work. A parameter's place shows in the error for giving it both by
 * position and by name, and a key is known if the error names only the unknown key that follows it.
 */
import { join } from "node:path";
import { pathToFileURL } from "node:url";

export const UNKNOWN = "no_such_option";

export const globalsOf = (root) =>
  import(pathToFileURL(join(root, "dist/kernel-server/evaluator/globals.js")));

/** Gives a function that evaluates code among the globals of a cell and the recorded `objects`. */
export async function evaluatorOf(root, objects) {
  const scope = { ...(await globalsOf(root)) };
  const evaluate = (code) => new Function("scope", `with (scope) return (${code})`)(scope);
  for (const [name, code] of Object.entries(objects)) {
    scope[name] = evaluate(code);
  }
  return evaluate;
}

/** "function" or "value", or undefined for a name that is not there. No getter is run. */
export function kindOf(evaluate, name) {
  const [, path, key] = /^(?:(.*)\.)?(\w+)$/.exec(name);
  try {
    let owner = evaluate(path ?? "scope");
    while (owner !== null && !Object.hasOwn(owner, key)) {
      owner = Object.getPrototypeOf(owner);
    }
    const { value } = Object.getOwnPropertyDescriptor(owner, key);
    return typeof value === "function" ? "function" : "value";
  } catch {
    return undefined;
  }
}

/**
 * `callee` is code such as `np.sum` or `new cuda.Stream`, and `required` that of its first arguments.
 * Options are tried after at least `least` arguments.
 */
export function probeOf(evaluate, callee, required, least = 0) {
  const call = evaluate(`(...given) => ${callee}(...given)`);
  const first = evaluate(`[${required}]`);
  const errorOf = async (count, keys) => {
    const positional = Array.from({ length: count }, (_, at) => first[at] ?? 1);
    try {
      await call(...positional, Object.fromEntries(keys.map((key) => [key, 1])));
      return "";
    } catch (error) {
      return error.message;
    }
  };
  const refusal = (...keys) => errorOf(Math.max(first.length, least), [...keys, UNKNOWN]);
  return {
    refusal,
    /** Whether unknown keys are reported, and the first of them: `takes` depends on both. */
    async isStrict() {
      const message = await refusal();
      return message.includes(`'${UNKNOWN}'`) && (await refusal("nor_this_one")) !== message;
    },
    takes: async (key) => (await refusal(key)) === (await refusal()),
    /** Whether `key` is one of the first `count` parameters. */
    isAmong: async (key, count) =>
      new RegExp(`multiple values.*'${key}'`).test(await errorOf(count, [key, UNKNOWN])),
  };
}

async function parameterBreaks(evaluate, callee, { required, positional, keywords }) {
  const probe = probeOf(evaluate, callee, required, positional.length);
  if (!(await probe.isStrict())) {
    return [`${callee}(${required}, …) does not name an unknown option: ${await probe.refusal()}`];
  }
  const breaks = [];
  for (const [at, key] of positional.entries()) {
    if (key !== null && (!(await probe.isAmong(key, at + 1)) || (await probe.isAmong(key, at)))) {
      breaks.push(`${callee}: parameter ${at + 1} is not ${key}`);
    }
  }
  for (const key of keywords) {
    if (!(await probe.takes(key))) {
      breaks.push(`${callee} refuses the option ${key}`);
    }
  }
  return breaks;
}

/** What a build has lost of a release's names.json. */
export async function nameBreaks(root, { objects, names, parameters }) {
  const evaluate = await evaluatorOf(root, objects);
  const breaks = Object.entries(names)
    .filter(([name, kind]) => ![kind, "function"].includes(kindOf(evaluate, name)))
    .map(([name, kind]) => `the ${kind} ${name} is gone`);
  for (const [callee, recorded] of Object.entries(parameters)) {
    breaks.push(...(await parameterBreaks(evaluate, callee, recorded)));
  }
  return breaks;
}
