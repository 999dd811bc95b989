/** Refuses code that is nested so deeply that the checker would take minutes, or overflow. */
import type TS from "typescript";
import { ts } from "./typescript.js";

const MOST_LEVELS = 2500;
const MOST_LITERALS = 256;
const MOST_CALLS = 500;

export const TOO_DEEP =
  `the code is nested too deeply: at most ${MOST_LEVELS} levels, where each term of a sum is one, ` +
  `${MOST_CALLS} of calls, indices and choices, and ${MOST_LITERALS} of lists and objects; split it into several statements`;

/** The compiler wraps each of these in several calls of its own. */
function isWrapped(parent: TS.Node, child: TS.Node): boolean {
  const hasArguments = ts.isCallOrNewExpression(parent) || ts.isElementAccessExpression(parent);
  return hasArguments ? parent.expression !== child : ts.isConditionalExpression(parent);
}

function isTooDeep(file: TS.SourceFile): boolean {
  const waiting: [node: TS.Node, levels: number, literals: number, calls: number][] = [
    [file, 0, 0, 0],
  ];
  for (const [node, levels, literals, calls] of waiting) {
    if (levels > MOST_LEVELS || literals > MOST_LITERALS || calls > MOST_CALLS) {
      return true;
    }
    ts.forEachChild(node, (child) => {
      const isLiteral = ts.isArrayLiteralExpression(child) || ts.isObjectLiteralExpression(child);
      waiting.push([
        child,
        levels + 1,
        literals + Number(isLiteral),
        calls + Number(isWrapped(node, child)),
      ]);
    });
  }
  return false;
}

/** The text as a module, or null if it is past the limits. */
export function parseWithinLimits(source: string): TS.SourceFile | null {
  try {
    const file = ts.createSourceFile("cell.ts", source, {
      languageVersion: ts.ScriptTarget.Latest,
      setExternalModuleIndicator: (made) => Object.assign(made, { externalModuleIndicator: true }),
    });
    return isTooDeep(file) ? null : file;
  } catch (error) {
    if (error instanceof RangeError) {
      return null;
    }
    throw error;
  }
}
