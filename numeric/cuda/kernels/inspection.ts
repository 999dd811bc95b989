/** `check` and `analyze`: a launch on the simulator, on copies of its arrays. */

import { explained } from "../../backends/cuda/driver/failures.js";
import { type Inspection, isStatusError, native } from "../../backends/cuda/driver/native.js";
import type { Storage } from "../../engine/graph.js";
import { materialize } from "../../engine/scheduler.js";
import type { ArrayArgument, Bound } from "./arguments.js";
import type { Configuration } from "./configuration.js";
import type { Code } from "./modules.js";
import { linesWithReturn } from "./source-text.js";

export interface Problem {
  kind: "out-of-bounds" | "misaligned" | "race" | "uninitialized" | "barrier";
  /** Line 1 is the first line of the source. */
  line: number;
  /** `threadIdx` and `blockIdx` of the first thread that had it. */
  thread: [x: number, y: number, z: number];
  block: [x: number, y: number, z: number];
  message: string;
}

export interface CheckResult {
  /** One for each kind on each line, in the order of the lines. */
  problems: Problem[];
}

export interface Counters {
  /** Loads of global memory, counted once for a warp. */
  globalLoadRequests: number;
  /** The 32-byte sectors that they touched. A warp needs 4 for 32 floats in a row. */
  globalLoadSectors: number;
  globalStoreRequests: number;
  globalStoreSectors: number;
  /** The extra passes that shared memory took because lanes wanted different words of one bank. */
  bankConflicts: number;
  /** Branches at which the lanes of a warp went both ways. */
  divergentBranches: number;
  /** PTX instructions, counted once for a warp. */
  instructions: number;
}

export interface Analysis extends Counters {
  /** The same counters for each line that ran. Line 0 holds what the compiler gave to no line. */
  lines: (Counters & { line: number })[];
}

/** The kernel that each result is about, so that it can be shown beside the source. */
export const subjects = new WeakMap<object, { readonly name: string; readonly source: string }>();

function about<Result extends object>({ source }: Code, { entry }: Bound, result: Result): Result {
  subjects.set(result, { name: entry.name, source });
  return result;
}

interface Span {
  readonly storage: Storage;
  readonly start: number;
  end: number;
  readonly members: ArrayArgument[];
}

/** Arguments that overlap share a copy, so that they still alias. The others each have their own bounds. */
function spansOf(arrays: readonly ArrayArgument[]): Span[] {
  const spans: Span[] = [];
  for (const argument of arrays.toSorted((a, b) => a.array.layout.offset - b.array.layout.offset)) {
    const { storage, layout, nbytes } = argument.array;
    const span = spans.find(
      (other) => other.storage === storage && layout.offset < other.end && nbytes > 0,
    );
    if (span === undefined) {
      spans.push({
        storage,
        start: layout.offset,
        end: layout.offset + nbytes,
        members: [argument],
      });
    } else {
      span.end = Math.max(span.end, layout.offset + nbytes);
      span.members.push(argument);
    }
  }
  return spans;
}

/** Unlike an ordinary read, this does not bring managed memory to the host. */
function contentsOf(storage: Storage, start: number, end: number): Uint8Array {
  const contents = new ArrayBuffer(end - start);
  if (end > start) {
    const { backend, memory } = materialize(storage);
    backend.read(memory, start, contents, end - start);
  }
  return new Uint8Array(contents);
}

function inspect<Item>(
  tool: "check" | "analyze",
  program: Code,
  { grid, block, shared }: Configuration,
  bound: Bound,
): Item[] {
  const spans = spansOf(bound.arrays);
  const inspection: Inspection = {
    ptx: program.simulatedPtx(tool === "analyze"),
    kernel: bound.entry.symbol,
    grid,
    block,
    shared,
    parameters: bound.parameters,
    buffers: spans.map(({ storage, start, end, members: [{ name }] }) => ({
      contents: contentsOf(storage, start, end),
      name,
      phase: Math.abs(start) % 256,
      isBlank: storage.isBlank,
    })),
    pointers: spans.flatMap(({ start, members }, buffer) =>
      members.map(({ array, position }) => ({
        position,
        buffer,
        offset: array.layout.offset - start,
      })),
    ),
    returns: linesWithReturn(program.source),
  };
  try {
    return native()[tool](inspection) as Item[];
  } catch (error) {
    throw isStatusError(error) ? explained(error) : error;
  }
}

export function checkKernel(
  program: Code,
  configuration: Configuration,
  bound: Bound,
): CheckResult {
  return about(program, bound, {
    problems: inspect<Problem>("check", program, configuration, bound),
  });
}

export function analyzeKernel(program: Code, configuration: Configuration, bound: Bound): Analysis {
  const lines = inspect<Analysis["lines"][number]>("analyze", program, configuration, bound);
  const names = Object.keys(lines[0]).filter((name): name is keyof Counters => name !== "line");
  const totals = names.map((name) => [name, lines.reduce((total, line) => total + line[name], 0)]);
  return about(program, bound, { ...(Object.fromEntries(totals) as Counters), lines });
}
