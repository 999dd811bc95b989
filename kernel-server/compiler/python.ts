/** Recognises Python's habits, and gives their right spelling. */

import type TS from "typescript";
import type { Hint, Problem } from "./diagnostics.js";
import { floorAdvice } from "./floor-division.js";
import { continuationAdvice } from "./habits.js";
import { optionsIn, ownSignatures, parametersOf } from "./signatures.js";
import { isAssignment, walk } from "./syntax.js";
import { ts } from "./typescript.js";
import type { Checked } from "./workspace.js";

type Habit = readonly [pattern: RegExp, advice: (...parts: string[]) => string];

function subscript(target: string, inside: string): string {
  const parts = inside.split(",").map((part) => part.trim());
  const isPlain = (text: string): boolean => /^(?:[-\d\s:.,]|None)*$/.test(text);
  const quoted = (part: string): string =>
    isPlain(part)
      ? `"${part}"`
      : `\`${part
          .split(":")
          .map((bound) => (isPlain(bound) ? bound : `\${${bound}}`))
          .join(":")}\``;
  return `a slice goes in quotes: write ${target}[${isPlain(inside) ? `"${inside}"` : parts.map((part) => (/:|\.\.\./.test(part) ? quoted(part) : part)).join(", ")}]`;
}

const OPERAND = String.raw`[\w$.]+(?:\([^()]*\)|\[[^\[\]]*\])?`;
const HABITS: readonly Habit[] = [
  [
    /^\s*(?:import (?:numpy|matplotlib)|from \w[\w.]* import )/,
    () => 'np and plot need no import, and others are written import { name } from "package"',
  ],
  [/^\s*def (\w+)\((.*)\)/, (name, parameters) => `write function ${name}(${parameters}) { … }`],
  [
    /^\s*for (\w+) in range\(([^,()]*)\)/,
    (name, count) => `write for (let ${name} = 0; ${name} < ${count}; ${name}++) { … }`,
  ],
  [/^\s*for (\w+) in (.*):\s*$/, (name, items) => `write for (const ${name} of ${items}) { … }`],
  [
    /^\s*(if|elif|while) (.*):\s*$/,
    (word, test) => `write ${word.replace("el", "else ")} (${test}) { … }`,
  ],
  [
    /^\s*for \(?(?:const |let )?(\w+(?:, ?\w+)+) (?:in|of) /,
    (names) => `write for (const [${names}] of …) { … }`,
  ],
  [
    /\b(const|let|var) (\w+(?:, ?\w+)+) = ([^;]*)/,
    (word, names, values) => `write ${word} [${names}] = [${values.trim()}]`,
  ],
  [/\blambda ([\w, ]*):/, (parameters) => `write (${parameters}) => …`],
  [
    new RegExp(`(${OPERAND})\\s*@\\s*(${OPERAND})`),
    (a, b) => `there is no @ operator: write np.matmul(${a}, ${b})`,
  ],
  [/([\w$.]+)\[((?:[^[\]"'`?]*:|\s*\.\.\.)[^[\]"'`?]*)\]/, subscript],
  [/(?:^|\s)#(?:\s|$)/, () => "a comment starts with //"],
  [
    /\s(and|or)\s|\b(not)\s/,
    (word) =>
      word === "and"
        ? "write &&, or & for arrays"
        : word === "or"
          ? "write ||, or | for arrays"
          : "write !, or ~ for arrays",
  ],
  [/\b(\d+(?:\.\d*)?)j\b/, (size) => `write np.complex(0, ${size})`],
];

/** A `//` whose comment closes a bracket that the code opened, or ends an item of a list. */
const SWALLOWING = new RegExp(
  String.raw`(${OPERAND}|\([^()]*\)) ?//\s*(${OPERAND}|\([^()]*\))(?:[-+*\w$.\s]*[)\]]|[,;])`,
);

/** Advice on an error that the lines before its own may have caused. */
function adviceOnEarlier(lines: readonly string[]): string | undefined {
  const division = lines.map((line) => SWALLOWING.exec(line)).findLast(Boolean);
  if (division) {
    return `If this is Python, // starts a comment: ${floorAdvice(division[1], division[2])}`;
  }
  const opener = /^\s*([[(`])/.exec(lines.at(-1) ?? "")?.[1];
  const before = lines.slice(0, -1).findLast((line) => line.trim() !== "") ?? "";
  return opener && /[\w)\]"'`]\s*$/.test(before)
    ? `In JavaScript, ${continuationAdvice(opener)}`
    : undefined;
}

/** Adds advice to a syntax error whose line looks like Python. */
export function withHint(problem: Problem, source: string): Problem {
  const end = source.indexOf("\n", Math.min(problem.position, source.trimEnd().length));
  const lines = source
    .slice(0, end < 0 ? undefined : end)
    .split("\n")
    .slice(-20)
    .map((line) => line.slice(0, 300).replace(/"[^"]*"|'[^']*'/g, '"…"'));
  const [advice = adviceOnEarlier(lines)] = HABITS.flatMap(([pattern, advise]) => {
    const found = pattern.exec(lines[lines.length - 1]);
    return found === null ? [] : `If this is Python, ${advise(...found.slice(1))}`;
  });
  return advice === undefined ? problem : { ...problem, message: `${problem.message} ${advice}` };
}

/**
 * Arguments such as `axis=0`, which JavaScript assigns and passes by position. One is `isWrong` if
 * that position means something else.
 */
export function keywordArguments({ file, checker }: Checked, userEnd: number): Hint[] {
  const found: Hint[] = [];
  const examine = (call: TS.CallExpression, argument: TS.Expression, at: number): void => {
    if (
      !isAssignment(argument) ||
      argument.operatorToken.kind !== ts.SyntaxKind.EqualsToken ||
      !ts.isIdentifier(argument.left)
    ) {
      return;
    }
    const key = argument.left.text;
    const signatures = ownSignatures(checker.getTypeAtLocation(call.expression));
    const parameters = signatures.map((signature) => parametersOf(checker, signature));
    const isOption = parameters
      .flat()
      .some((parameter) => optionsIn(parameter.type).some(({ name }) => name === key));
    const fits = parameters.some((list) => list[at]?.name.replace("?", "") === key);
    if (isOption || checker.resolveName(key, argument, ts.SymbolFlags.Value, false) === undefined) {
      found.push({
        position: argument.getStart(),
        isWrong: isOption && !fits,
        message: `${argument.getText()} is an assignment, not a keyword argument: write { ${key}: ${argument.right.getText()} }`,
      });
    }
  };
  walk(file, (node) => {
    if (ts.isCallExpression(node) && node.pos < userEnd) {
      for (const [at, argument] of node.arguments.entries()) {
        examine(node, argument, at);
      }
    }
  });
  return found;
}
