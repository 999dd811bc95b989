/** Whole statements, which plans run on arrays that are not large. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { EXECUTORS } from "../programs/executors.js";
import { countKernels, withEngine } from "../support/engine.ts";
import { agree } from "../support/oracle.ts";
import { ALL, sample } from "../support/samples.ts";
import { startSession } from "../support/session.ts";
import { inFunction } from "../support/statements.ts";

const { run, lastValue } = startSession();

const choose = (text) => fc.constantFrom(...text.split(" "));
const arrays = (dtypes, shapes) =>
  fc
    .tuple(fc.constantFrom(...dtypes), fc.constantFrom(...shapes), fc.nat(99))
    .map(([dtype, shape, seed]) => sample(dtype, shape, seed));
const scalars = choose("0 2 3 (-1) 300 0.5 2.0 (-1.7)").map((text) => ({ text }));

function trees(array, signs) {
  return fc.letrec((tie) => {
    const operand = fc.oneof({ maxDepth: 3 }, array, tie("tree"), tie("tree"));
    return {
      tree: fc.oneof(
        fc.tuple(choose(signs), operand, fc.oneof(scalars, operand)),
        fc.tuple(choose(signs), scalars, operand),
        fc.tuple(fc.constant("-"), operand),
      ),
    };
  }).tree;
}

/** A tree's code, which is the same in a cell and in Python, and its arrays by name. */
function spell(tree) {
  const names = {};
  const visit = (term) => {
    if (Array.isArray(term)) {
      const [sign, ...operands] = term;
      const codes = operands.map(visit);
      return `(${codes.length === 1 ? sign + codes[0] : codes.join(` ${sign} `)})`;
    }
    const name = `v${Object.keys(names).length}`;
    return term.text ?? (Object.assign(names, { [name]: term }) && name);
  };
  return { code: visit(tree), names };
}

/** NumPy refuses all floats in a bitwise operation, and we take whole ones: see whole-floats.test.ts. */
function mixesBitsAndFloats(tree) {
  const { code } = spell(tree);
  return code.includes(".") && /[&|^]|<<|>>/.test(code);
}

const NOT_COMPLEX = ALL.filter((dtype) => !dtype.startsWith("complex"));

test.each([
  ["any real dtypes", NOT_COMPLEX, [[3, 5], [5], [3, 1]], "+ - * < >= == !="],
  ["floats", ["float16", "float32", "float64"], [[67]], "+ - * /"],
  ["a few float64", ["float64"], [[2, 3], [3], [2, 1], [1]], "+ - * /"],
  ["integers", ["int8", "uint8", "int32", "int64"], [[2, 9]], "+ * % & | ^ << >>"],
  ["arrays that would be deferred", ["float32", "int16"], [[4099]], "+ - * >"],
])("random expressions on %s", async (_, dtypes, shapes, signs) => {
  const comparable = trees(arrays(dtypes, shapes), signs).filter(
    (tree) => !mixesBitsAndFloats(tree),
  );
  const cases = fc.sample(comparable, { seed: 24, numRuns: 100 });
  const spelt = cases.map(spell);
  const functions = inFunction(
    spelt.map(({ code, names }) => [Object.keys(names), `return ${code}`]),
  );
  for (const [at, { names, code }] of spelt.entries()) {
    for (const executor of [EXECUTORS.script, EXECUTORS.native]) {
      await agree(
        code,
        () => withEngine(executor, () => functions[at](...Object.values(names))),
        names,
      );
    }
  }
});

test("twenty operators take one launch, and tell apart forms that differ in any value", async () => {
  const terms = Array.from({ length: 21 }, (_, at) => sample("int8", [7], at));
  const treeOf = (arrays) => arrays.reduce((a, b, at) => ["+*-"[at % 3], a, b]);
  const whole = spell(treeOf(terms));
  const [statement] = inFunction([[Object.keys(whole.names), `return ${whole.code}`]]);
  for (const wide of [-1, 0, 9, 10, 11, 20]) {
    const mixed = terms.map((term, at) => (at === wide ? term.astype("int32") : term));
    expect(countKernels(() => statement(...mixed))).toBe(1);
    await agree(whole.code, () => statement(...mixed), spell(treeOf(mixed)).names);
  }
});

test("one expression with exponents that change", async () => {
  const x = np.abs(sample("float64", [9])).add(1);
  const [statement] = inFunction([[["x", "p", "q"], "return x ** p / x ** q"]]);
  for (const p of [2, 0.5, -1, 2.5, 0.3, x]) {
    for (const q of [3, 2, 1.1]) {
      await agree("x ** p / x ** q", () => statement(x, p, q), { x, p, q }, { ulp: 8 });
    }
  }
});

// biome-ignore format: one case a line. The results are what NumPy prints for the same Python.
test.each([
  ["const a = np.ones(2), bump = () => (a[0] = 5); return a * 2 + bump() * a", "array([27.,  7.])"],
  ["const a = np.ones(2), o = { get k() { a[0] = 5; return 0 } }; return [a * 2 + o['k'], -a + o.k]", "[ array([2., 2.]), array([-5., -1.]) ]"],
  ["let a = np.ones(2); return (a + 1) * 2 + (a = np.zeros(2)) * 3 + a", "array([4., 4.])"],
  ["const a = np.arange(5.0), view = a[':']; a['1:'] += 2 * a[':-1'] + 1; return view", "array([ 0.,  2.,  5.,  8., 11.])"],
  ["const m = np.arange(4.0).reshape(2, 2); m -= m.T * 2 + m[0]; return m.tolist()", "[ [ 0, -4 ], [ 0, -4 ] ]"],
  ["const f = (u, h) => u + h / 2 * (u - 1); return [f(3, 4), f(np.full(1, 3.0), 4), f(3, np.full(1, 4.0)), f(np.array(3.0), 4)]", "[ 7, array([7.]), array([7.]), 7 ]"],
  ["const f = (a, b, c) => a * (b * c); return [f(1e300, 1e300, 1e-300), f(np.full(1, 1e300), 1e300, 1e-300)]", "[ 1e+300, array([1.e+300]) ]"],
  ["const f = (s, t) => { s += t * 2 + 1; return s }; return [f('a', 2), f(1, np.ones(1))]", "[ 'a5', array([4.]) ]"],
  ["const a = np.ones(2, 'float32'); a += np.full(2, 2 ** -24) * 1.0000001; return a > 1", "array([ True,  True])"],
  ["const a = np.ones(2); return (a * np.complex(0, 1) + 1) * 2", "array([2.+2.j, 2.+2.j])"],
])("in a function: %s", async (body, expected) => {
  expect(await lastValue(`(() => { ${body} })()`)).toBe(expected);
});

// biome-ignore format: one case a line
test.each([
  ["np.ones(2) * 2 + ones3", /ValueError.*shapes \(2,\) \(3,\)/],
  ["np.ones(3, 'uint8') + 300 + ones3", /OverflowError.*300/],
  ["const a = np.arange(3); a += ones3 * 2.5", /TypeError.*int64.*float64/],
  ["const a = np.broadcast_to(ones3, [2, 3]); a += ones3 * 2", /read-only/],
  ["const a = np.ones(1); a += ones3 * 2", /ValueError.*shape \(1,\)/],
  ["np.arange(3) ** -1 + ones3", /negative integer powers/],
])("is refused in a function: %s", async (body, message) => {
  expect((await run(`const ones3 = np.ones(3); (() => { ${body} })()`)).error).toMatch(message);
});

test("whole floats serve as integers in a statement", async () => {
  const body = "const a = np.arange(2); a += np.ones(2) * 2; return (a * 2.0 + 1) & 6";
  expect(await lastValue(`(() => { ${body} })()`)).toBe("array([4, 6])");
});

test("deferred work keeps the values that it was given", async () => {
  const code = `(() => {
    const a = np.ones(5000), wide = np.ones([9, 5000]); np.sync(a, wide);
    const before = np.exp(a - 1), held = (a * 2 + 1) ** a.sum(0, { keepdims: true }).clip(0, 1) * wide;
    a += a * 3 + 1;
    const after = a * 7 + 2;
    return [before.max(), held.min(), held.max(), after.min()];
  })()`;
  expect(await lastValue(code)).toBe("[ 1, 3, 3, 37 ]");
});
