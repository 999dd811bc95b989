/** The results of `check` and `analyze`, as the kernel's source with each line annotated. */
import {
  type Analysis,
  type CheckResult,
  type Counters,
  type Problem,
  subjects,
} from "../../numeric/entries/figures.js";
import { block, type Column, code, formatCount, html, muted, table } from "../markup.js";
import type { Bundle } from "../rendering.js";

interface Line {
  readonly number: number;
  readonly text: string;
}

const TROUBLE = "rgba(214,39,40,0.18)";
/** A longer source shows only what is near its annotated lines. */
const MOST_LINES = 60;
const NEAR = 4;

function linesOf(source: string, annotated: readonly number[]): Line[] {
  const all = source
    .trimEnd()
    .split(/\r?\n/)
    .map((text, at) => ({ number: at + 1, text }));
  const lines = all.slice(
    Math.max(
      all.findIndex(({ text }) => text.trim() !== ""),
      0,
    ),
  );
  return lines.filter(
    ({ number }) =>
      lines.length <= MOST_LINES || annotated.some((other) => Math.abs(other - number) <= NEAR),
  );
}

const NUMBER: Column<Line> = {
  title: "",
  cell: ({ number }) => muted(number),
};

function sentence({ kind, thread, block: place, message }: Problem): string {
  return `${message.startsWith(kind) ? "" : `${kind}: `}${message} (thread ${thread.join(", ")} of block ${place.join(", ")})`;
}

function checkReport(name: string, source: string, { problems }: CheckResult): Bundle {
  const summary = `${name}: ${problems.length === 0 ? "no problems" : `${problems.length} problem${problems.length === 1 ? "" : "s"}`} found`;
  const on = ({ number }: Line): Problem[] => problems.filter(({ line }) => line === number);
  const lines = linesOf(
    source,
    problems.map(({ line }) => line),
  );
  const annotated = (line: Line) => [
    code(line.text),
    on(line).map(
      (problem) => html`<div style="margin:2px 0 4px"><b>▲ ${sentence(problem)}</b></div>`,
    ),
  ];
  const elsewhere = problems
    .filter(({ line }) => !lines.some(({ number }) => number === line))
    .map((problem) => html`<div>${sentence(problem)}</div>`);
  return {
    "text/plain": [
      summary,
      ...problems.map((problem) => `line ${problem.line}: ${sentence(problem)}`),
    ].join("\n"),
    "text/html": block(
      table(lines, [NUMBER, { title: summary, cell: annotated, isText: true }], (line) =>
        on(line).length > 0 ? TROUBLE : "none",
      ),
      elsewhere,
    ),
  };
}

const COUNTERS: [keyof Counters, string][] = [
  ["globalLoadRequests", "Load requests"],
  ["globalLoadSectors", "Load sectors"],
  ["globalStoreRequests", "Store requests"],
  ["globalStoreSectors", "Store sectors"],
  ["bankConflicts", "Bank conflicts"],
  ["divergentBranches", "Divergent branches"],
  ["instructions", "Instructions"],
];

/** Even 16 bytes for each lane take only 16 sectors. */
function isWasteful(counters: Counters): boolean {
  return (
    counters.bankConflicts > 0 ||
    counters.globalLoadSectors > 16 * counters.globalLoadRequests ||
    counters.globalStoreSectors > 16 * counters.globalStoreRequests
  );
}

function analysisReport(name: string, source: string, analysis: Analysis): Bundle {
  const rows = linesOf(
    source,
    analysis.lines.map(({ line }) => line),
  ).map((line): Line & { counters?: Counters } => ({
    ...line,
    counters: analysis.lines.find((other) => other.line === line.number),
  }));
  const total = { number: 0, text: "", counters: analysis };
  type Row = (typeof rows)[number];
  const columns: Column<Row>[] = [
    { title: "", cell: (row) => (row === total ? "" : NUMBER.cell(row)) },
    {
      title: name,
      cell: (row) => (row === total ? html`<b>In all</b>` : code(row.text)),
      isText: true,
    },
    ...COUNTERS.filter(([key]) => analysis[key] > 0 || key === "bankConflicts").map(
      ([key, title]) => ({
        title,
        cell: (row: Row) =>
          row === total
            ? html`<b>${formatCount(analysis[key])}</b>`
            : row.counters?.[key]
              ? formatCount(row.counters[key])
              : "",
      }),
    ),
  ];
  const listed = (counters: Counters): string =>
    COUNTERS.filter(([key]) => counters === analysis || counters[key] > 0)
      .map(([key]) => `${key} ${counters[key]}`)
      .join(", ");
  return {
    "text/plain": [
      `${name}: ${listed(analysis)}`,
      ...analysis.lines.map((line) => `line ${line.line}: ${listed(line)}`),
    ].join("\n"),
    "text/html": block(
      table([...rows, total], columns, (row) =>
        row !== total && row.counters && isWasteful(row.counters) ? TROUBLE : "none",
      ),
    ),
  };
}

/** Undefined for any other value. */
export function kernelReport(value: unknown): Bundle | undefined {
  const subject = typeof value === "object" && value !== null ? subjects.get(value) : undefined;
  if (subject === undefined) {
    return undefined;
  }
  const result = value as CheckResult | Analysis;
  return "problems" in result
    ? checkReport(subject.name, subject.source, result)
    : analysisReport(subject.name, subject.source, result);
}
