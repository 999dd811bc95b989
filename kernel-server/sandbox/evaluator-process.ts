/** The server's handle on the child process that holds the user's variables. */
import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Duplex } from "node:stream";
import { setImmediate, setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { Batcher } from "./batcher.js";
import {
  COMMAND_PIPE,
  type Command,
  type CompiledModule,
  EVENT_PIPE,
  type Event,
  failureOf,
  type Outcome,
  type Sink,
  type Task,
} from "./messages.js";

/** Late output from a cell older than this many goes to the newest one. */
const MOST_SINKS = 1000;
/** How long to wait for the pipes of an ended process, which its own children may hold open. */
const LAST_OUTPUT_MILLISECONDS = 200;

const NODE_FLAGS = [
  // An interrupt skips the `finally` blocks that keep Node's stack of async ids in step.
  "--no-force-async-hooks-checks",
  // The collections that free arrays are too short to gain from helpers, whose cores are busy.
  "--no-parallel-scavenge",
];

type Compiler = (path: string) => Promise<CompiledModule>;

export class EvaluatorProcess {
  hasEnded = false;
  readonly #child: ChildProcess;
  readonly #commands: Duplex;
  readonly #compile: Compiler;
  readonly #ended: Promise<void>;
  readonly #batcher = new Batcher();
  readonly #sinks = new Map<number, Sink>();
  #cell = 0;
  #finish: ((outcome: Outcome) => void) | null = null;
  #unreportedEnd: string | null = null;

  constructor(compile: Compiler) {
    this.#compile = compile;
    const entry = fileURLToPath(new URL("evaluator.js", import.meta.url));
    const child = spawn(process.execPath, [...NODE_FLAGS, entry], {
      stdio: ["ignore", "pipe", "pipe", "pipe", "pipe"],
    });
    this.#child = child;
    this.#commands = child.stdio[COMMAND_PIPE] as Duplex;
    // A broken pipe means that the process has ended, which is reported below.
    this.#commands.on("error", () => {});
    const events = createInterface({ input: child.stdio[EVENT_PIPE] as Duplex });
    events.on("line", (line) => this.#receive(line)).on("error", () => {});
    for (const name of ["stdout", "stderr"] as const) {
      child[name]?.setEncoding("utf8").on("data", (text: string) => {
        this.#batcher.send(this.#sinkOf(this.#cell), { kind: "stream", name, text });
      });
    }
    const closed = new Promise((resolve) => child.on("close", resolve));
    this.#ended = new Promise<string>((resolve) => {
      child.on("error", (error) => resolve(`could not start (${error.message})`));
      child.on("exit", (code, signal) =>
        resolve(signal ? `was killed by ${signal}` : `exited with code ${code}`),
      );
    }).then(async (how) => {
      await Promise.race([closed, setTimeout(LAST_OUTPUT_MILLISECONDS, null, { ref: false })]);
      this.#end(how);
    });
  }

  execute(task: Task, sink: Sink): Promise<Outcome> {
    this.#sinks.set(++this.#cell, sink);
    this.#sinks.delete(this.#cell - MOST_SINKS);
    return new Promise((resolve) => {
      this.#finish = resolve;
      if (this.hasEnded) {
        this.#failWithEnd();
      } else {
        this.#send({ type: "execute", cell: this.#cell, task });
      }
    });
  }

  interrupt(): void {
    if (this.#finish !== null) {
      this.#send({ type: "interrupt", cell: this.#cell });
    }
  }

  /** Says how the process ended, if no cell was running to be told. */
  takeUnreportedEnd(): string | null {
    const message = this.#unreportedEnd;
    this.#unreportedEnd = null;
    return message;
  }

  drain(): Promise<void> {
    this.#send({ type: "drain" });
    return this.#ended;
  }

  async close(): Promise<void> {
    this.#child.kill("SIGKILL");
    await this.#ended;
    for (const pipe of this.#child.stdio) {
      pipe?.destroy();
    }
  }

  #send(command: Command): void {
    this.#commands.write(`${JSON.stringify(command)}\n`);
  }

  #sinkOf(cell: number): Sink {
    const toLog: Sink = (output) =>
      process.stderr.write(output.kind === "stream" ? output.text : "");
    return this.#sinks.get(cell) ?? this.#sinks.get(this.#cell) ?? toLog;
  }

  /** A cell can write to the pipe too, so a bad line is skipped and never fatal. */
  async #receive(line: string): Promise<void> {
    try {
      const event: Event = JSON.parse(line);
      if (event.type === "output") {
        this.#batcher.send(this.#sinkOf(event.cell), event.output);
      } else if (event.type === "compile") {
        const module = await this.#compile(event.path).catch((error: Error) => ({
          failure: failureOf(error.name, error.message),
        }));
        this.#send({ type: "compiled", request: event.request, module });
      } else if (event.type === "finished" && event.cell === this.#cell) {
        // One more turn of the loop picks up what was written straight to descriptors 1 and 2.
        await setImmediate();
        this.#settle({ failure: event.outcome.failure, declared: event.outcome.declared });
      }
    } catch (error) {
      console.error("warpbook: skipped a line from the evaluator:", String(error));
    }
  }

  #settle(outcome: Outcome): void {
    this.#batcher.flush();
    this.#finish?.(outcome);
    this.#finish = null;
  }

  #end(how: string): void {
    this.hasEnded = true;
    this.#unreportedEnd = `The process that runs cells ${how}. All variables are gone; the next cell starts afresh.`;
    this.#batcher.flush();
    if (this.#finish !== null) {
      this.#failWithEnd();
    }
  }

  #failWithEnd(): void {
    this.#settle({
      failure: failureOf("EvaluatorError", this.takeUnreportedEnd() ?? ""),
      declared: [],
    });
  }
}
