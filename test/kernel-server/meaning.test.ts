/** Random programs must do the same in a cell as in Node, effect for effect. */

import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { startSession } from "../support/session.ts";

const { run } = startSession();

const PRELUDE = `
const log = [];
const t = (value) => (log.push(typeof value === "object" || typeof value === "function" ? typeof value : value), value);
let x = 2, y = 3, none = null, text = "5";
const list = [1, 2, 3], typed = new Float64Array([1, 2, 3]);
const o = { n: 1, get v() { return t(this.n++) }, set v(value) { this.n = t(value) }, m(k) { return t(this === o) + k }, inner: { k: 4 } };
const boxed = { valueOf() { return t(x = typeof x === "number" ? x + 1 : 0) } };
function self() { return t(this === undefined) }
`;

const choose = (text) => fc.constantFrom(...text.split(" "));
const filled = (parts, ...templates) =>
  fc
    .tuple(fc.constantFrom(...templates), ...parts)
    .map(([template, ...values]) => template.replace(/§(\d)/g, (_, at) => values[at]));

const { expression } = fc.letrec((tie) => {
  const [inner, place] = [tie("expression"), tie("place")];
  return {
    place: fc.oneof(
      choose("x y p o.v o.n o.inner.k list[0] typed[1] this.#h"),
      filled([inner], "list[(§0) & 1]", "t(typed)[t(1)]", "t(o).v", 't(o)[t("v")]'),
    ),
    expression: fc.oneof(
      { maxDepth: 4 },
      choose(
        '1 2.5 0 x y p text none boxed o.v this.#h self() typed[0] list[x&1] o["m"](1) none?.[t(0)] o?.m(2)',
      ),
      filled(
        [inner, inner, choose("+ - * / % ** & | ^ << >> >>> < <= > >= == != === && || ?? ,")],
        "((§0) §2 (§1))",
      ),
      filled(
        [place, inner, choose("= += -= *= /= %= **= &= |= <<= >>>= &&= ||= ??=")],
        "(§0 §2 §1)",
      ),
      filled([place], "§0++", "(--§0)", "(§0)"),
      filled(
        [inner, inner, inner],
        "t(§0)",
        "(-(§0))",
        "(~(§0))",
        "(!(§0))",
        "(+(§0))",
        "(typeof (§0))",
        "((§0) ? §1 : §2)",
        "o.m(§0)",
        "(o.m)(§0)",
        "none?.m(§0)",
        "o.inner?.[t('k')]",
        "list?.[(§0) & 1]",
        "[§0, §1][1]",
        "list[§0, 1]",
        "((q) => q + §0)(§1)",
        "((q = §0) => q * 2)()",
        `\`\${§0}\``,
        "({ a: §0, b: §1 }).a",
      ),
      filled([place, place, inner], "([§0, §1 = 7] = [§2], 0)", "({ a: §0 } = { a: §2 }, 0)"),
    ),
  };
});

const statement = filled(
  [expression, expression],
  "t(§0);",
  "if (§0) t(§1);",
  "for (let i = 0; i < 3; i++) { t(§0); x += i; }",
  "for (const item of list) { y = y + item; t(§0) }",
  "{ let i = 0; while (i++ < 2) { typed[i] += §0; if (§1) break; } }",
  "try { t(§0); throw §1 } catch (thrown) { t(thrown) } finally { t(x) }",
  "t((§0) + (yield §1));",
);

/** The same statements at the top level, where they need no class, and in a generator method. */
const program = fc
  .tuple(fc.array(statement, { minLength: 1, maxLength: 4 }), fc.boolean())
  .map(([statements, isInside]) => {
    const body = statements.join("\n");
    const main = isInside
      ? `class C { #h = 6; *run(p) { ${body} } }\nconst steps = new C().run(4); for (let step = steps.next(); !step.done; step = steps.next(9)) t(step.value);`
      : `let p = 4;\n${body.replaceAll("this.#h", "o.inner.k").replaceAll("yield ", "")}`;
    return `${PRELUDE}${main}\n[log, x, y, o.n, o.inner.k, list, [...typed]].flat().map((value) => typeof value === "object" ? "object" : value).join()`;
  });

test("the cell compiler keeps the meaning of ordinary JavaScript", async () => {
  await run("%typecheck off");
  const property = fc.asyncProperty(program, async (code) => {
    const { result, error } = await run(code);
    expect({ result, error }).toEqual({
      result: inspect(runInNewContext(`"use strict";${code}`)),
      error: undefined,
    });
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 150),
  });
});
