/** Finds by trial which of the declared names a build has, and how it binds their parameters. */
import { evaluatorOf, kindOf, probeOf, UNKNOWN } from "../guards/names.js";

/** An instance of each class, as code that both runs and type-checks. */
export const OBJECTS = {
  array: "np.ones([2, 2])",
  dtype: "np.float64",
  complex: "np.complex(1, 2)",
  generator: "np.random.default_rng(1)",
  product: "new np.linalg.Matmul(array, array)",
  figure: "plot.line([1, 2])",
  device: "cuda.device()",
  stream: "new cuda.Stream()",
  event: "new cuda.Event()",
  buffer: "new cuda.DeviceBuffer(64)",
  managed: "new cuda.ManagedBuffer(64)",
  pitched: 'new cuda.PitchedBuffer([2, 2], "float32")',
  allocator: 'new cuda.ScopedAllocator("device")',
  library: 'cuda.Library.compile("__global__ void k() {}")',
  kernel: 'library.kernel("k")',
  graph: "stream.capture(() => kernel.launch({ grid: 1, block: 1 }))",
  slab: "new dist.Slab(0)",
};

/** First arguments for the functions that check them before their options, where the types are no guide. */
const REQUIRED = {
  input: '"text"',
  display: "1",
  "new cuda.PitchedBuffer": '[2, 2], "float32"',
  "new cuda.ScopedAllocator": '"device"',
  "cuda.elementwise": '"T x", "T y", "y = x"',
  "cuda.reduction": '"T x", "T y"',
  "slab.to": "dist.Box",
  "np.einsum_path": '"ii", array',
};

const MOST_PARAMETERS = 16;
/** These would do their work on any arguments, and spoil the objects or wait for a person. */
const UNPROBED = /\.(?:close|dispose|reset|shutdown|discard|deallocate)$/;

async function parametersOf(evaluate, callee, { required: choices, keys }) {
  const shortened = choices.map((values) =>
    values.filter((value) => !/^\{|\b_\b/.test(value.replace("() => _", ""))),
  );
  for (const required of callee in REQUIRED
    ? [REQUIRED[callee]]
    : [...shortened, []].map((values) => values.join(", "))) {
    const probe = probeOf(evaluate, callee, required);
    if (!(await probe.isStrict())) {
      continue;
    }
    // The error lists the parameters, some of which the types leave out.
    const candidates = new Set([...(await probe.refusal()).match(/\w+/g), ...keys]);
    const [positional, keywords] = [[], []];
    for (const key of candidates) {
      let at = 0;
      while (at < MOST_PARAMETERS && !(await probe.isAmong(key, at + 1))) {
        at++;
      }
      if (at < MOST_PARAMETERS) {
        positional[at] = key;
      } else if (key !== UNKNOWN && (await probe.takes(key))) {
        keywords.push(key);
      }
    }
    return { required, positional: Array.from(positional, (key) => key ?? null), keywords };
  }
  return undefined;
}

/** Some types allow a call without arguments that fails when it runs, which is then no promise. */
function canRun(evaluate, parameters, line) {
  const [, callee] = /^([\w. ]+)\(\)(?:;| satisfies)/.exec(line) ?? [];
  try {
    if (parameters[callee]?.positional.length > 0) {
      evaluate(`${callee}()`);
    }
    return true;
  } catch {
    return false;
  }
}

/** Takes the result of `recordCalls`, and gives the contents of names.json and calls.ts. */
export async function recordNames(root, { names, functions, lines }) {
  const evaluate = await evaluatorOf(root, OBJECTS);
  const kinds = names.map((name) => [name, kindOf(evaluate, name)]);
  const parameters = {};
  for (const [callee, found] of functions) {
    if (found.keys.length > 0 && !UNPROBED.test(callee) && !callee.includes("!")) {
      parameters[callee] = await parametersOf(evaluate, callee, found);
    }
  }
  return [
    { objects: OBJECTS, names: Object.fromEntries(kinds.sort()), parameters },
    `${lines.filter((line) => canRun(evaluate, parameters, line)).join("\n")}\n`,
  ];
}
