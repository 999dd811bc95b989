/** Python's names, which in a cell are not defined. */

const SPELLINGS = new Map([
  ["True", "true"],
  ["False", "false"],
  ["None", "null"],
  ["print", "console.log(…)"],
  ["len", "a.length"],
  ["range", "np.arange(…) or a for loop"],
  ["float", 'Number(…), or "float64" as a dtype'],
  ["int", 'Math.trunc(…), or "int64" as a dtype'],
  ["plt", "plot"],
]);

/** Adds the right spelling to the checker's or the evaluator's message about an unknown name. */
export function withSpelling(message: string): string {
  const [, checked, run] = /^Cannot find name '(\w+)'|^(\w+) is not defined$/.exec(message) ?? [];
  const spelling = SPELLINGS.get(checked ?? run);
  return spelling === undefined ? message : `${checked ?? run} is not defined: write ${spelling}`;
}
