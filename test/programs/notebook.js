// Runs programs as cells of a real session.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Session } from "../../dist/kernel-server/session.js";

const OBSERVER = fileURLToPath(new URL("observer.js", import.meta.url));
/** Makes the data. Written out each time, it would be a third of what there is to compile. */
export const PRELUDE = `const scrambled = (shape: number[], factor: number, period: number) =>
  (np.arange(1, shape.reduce((a, b) => a * b) + 1, 1, "int64").reshape(shape) * factor) % period;`;
/** Types still guide the compiler. Only its warnings are off. */
const FIRST_CELL = `%typecheck off
const observer: any = await import(${JSON.stringify(OBSERVER)});
const see = observer.see;
${PRELUDE}`;

export class Notebook {
  #session = new Session({});
  #folder = mkdtempSync(join(tmpdir(), "warpbook-programs-"));
  #isReady = false;

  /** What went wrong, if anything. These programs should draw no warning either. */
  async #execute(code) {
    let printed = "";
    const failure = await this.#session.execute(code, "In[1]", (output) => {
      printed += output.kind === "stream" ? output.text : "";
    });
    return failure === null ? printed : `${failure.name}: ${failure.message}`;
  }

  /**
   * The programs' first cells run as one, then their second, and so on, since most of a short
   * cell's cost is the compiler's start. Gives what each one showed, and any error or warning.
   */
  async run(programs) {
    let complaint = this.#isReady ? "" : await this.#execute(FIRST_CELL);
    const cellCount = Math.max(...programs.map(({ cells }) => cells.length));
    for (let turn = 0; turn < cellCount && complaint === ""; turn++) {
      const parts = programs.map(({ cells, isDetailed }, at) => {
        const code = cells[turn]?.replace(/\b[asfip]\d+\b/g, `$&_${at}`) ?? "";
        return `observer.turnTo(${at}, ${isDetailed});\n${code}`;
      });
      complaint = await this.#execute(`${parts.join("\n")}\nundefined`);
    }
    const path = join(this.#folder, "seen.json");
    // This fails after a crash, which takes the observer with it.
    this.#isReady = (await this.#execute(`observer.handOver(${JSON.stringify(path)})`)) === "";
    const seen = this.#isReady ? JSON.parse(readFileSync(path, "utf8")) : {};
    return programs.map((_, at) => ({ seen: seen[at] ?? [], complaint }));
  }

  async close() {
    await this.#session.close();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
