/** Expressions of several operators, which take one launch on small arrays. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { formula } from "../../dist/kernel-server/evaluator/formulas.js";
import { np } from "../../dist/numeric/index.js";
import { countKernels } from "../support/engine.ts";
import { agree, float } from "../support/oracle.ts";
import { ALL, sample } from "../support/samples.ts";
import { startSession } from "../support/session.ts";

const { run, lastValue } = startSession();

const choose = (text) => fc.constantFrom(...text.split(" "));
const arrays = (dtypes, shapes) =>
  fc
    .tuple(fc.constantFrom(...dtypes), fc.constantFrom(...shapes), fc.nat(99))
    .map(([dtype, shape, seed]) => ({ letter: "-", value: sample(dtype, shape, seed) }));
const scalars = fc.constantFrom(
  ...[0, 2, 3, -1, 300].map((value) => ({ letter: "i", value, python: BigInt(value) })),
  ...[0.5, 2, -1.7].map((value) => ({ letter: "f", value, python: float(value) })),
);

function trees(array, signs) {
  return fc.letrec((tie) => {
    const operand = fc.oneof({ maxDepth: 3 }, array, tie("tree"), tie("tree"));
    return {
      tree: fc.oneof(
        fc.tuple(fc.constant("binary"), choose(signs), operand, fc.oneof(scalars, operand)),
        fc.tuple(fc.constant("binary"), choose(signs), scalars, operand),
        fc.tuple(fc.constant("unary"), fc.constant("-"), operand),
      ),
    };
  }).tree;
}

/** The compiler's text for a tree, its values, and the same in Python. */
function spell(tree) {
  const [values, names] = [[], {}];
  const visit = (term) => {
    if (!Array.isArray(term)) {
      const name = `v${values.push(term.value) - 1}`;
      names[name] = term.python ?? term.value;
      return [term.letter, name];
    }
    const [table, sign, ...operands] = term;
    const [written, codes] = [0, 1].map(
      (
        (parts) => (side) =>
          parts.map((part) => part[side])
      )(operands.map(visit)),
    );
    return [
      [table, sign, ...written],
      `(${table === "unary" ? sign + codes[0] : codes.join(` ${sign} `)})`,
    ];
  };
  const [written, code] = visit(tree);
  return { text: JSON.stringify(written), values, names, code };
}

/** NumPy refuses all floats in a bitwise operation, and we take whole ones: see whole-floats.test.ts. */
function mixesBitsAndFloats(tree) {
  const { text, code } = spell(tree);
  return text.includes('"f"') && /[&|^]|<<|>>/.test(code);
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
  for (const { text, values, names, code } of cases.map(spell)) {
    await agree(code, () => formula(text, values), names);
  }
});

test("thirty operators take one launch, and tell apart forms that differ in any value", async () => {
  const terms = Array.from({ length: 31 }, (_, at) => ({
    letter: "-",
    value: sample("int8", [7], at),
  }));
  for (const wide of [-1, 0, 9, 10, 11, 20, 30]) {
    const mixed = terms.map((term, at) =>
      at === wide ? { ...term, value: term.value.astype("int32") } : term,
    );
    const { text, values, names, code } = spell(
      mixed.reduce((a, b, at) => ["binary", "+*-"[at % 3], a, b]),
    );
    expect(countKernels(() => formula(text, values))).toBe(1);
    await agree(code, () => formula(text, values), names);
  }
});

test("one expression with exponents that change", async () => {
  const x = np.abs(sample("float64", [9])).add(1);
  const text = JSON.stringify([
    "binary",
    "/",
    ["binary", "**", "-", "-"],
    ["binary", "**", "-", "-"],
  ]);
  for (const p of [2, 0.5, -1, 2.5, 0.3, x]) {
    for (const q of [3, 2, 1.1]) {
      await agree("x ** p / x ** q", () => formula(text, [x, p, x, q]), { x, p, q }, { ulp: 8 });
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

test("whole floats serve as integers in a formula", async () => {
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
