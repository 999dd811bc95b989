// Times plain number code in a cell beside the same text run as a module by Node.
import { execFileSync } from "node:child_process";
import { Session } from "../dist/kernel-server/session.js";
import { median, runCell } from "./measure.js";

const TURNS = 5;

export const SCALAR = [
  {
    name: "sum, at top level",
    code: "const n = 3e8; let result = 0; for (let i = 0; i < n; i++) result += i * 0.5;",
  },
  {
    name: "sieve, at top level",
    code: `const n = 3e7, crossed = new Uint8Array(n); let result = 0;
      for (let i = 2; i < n; i++) if (!crossed[i]) { result++; for (let j = 2 * i; j < n; j += i) crossed[j] = 1 }`,
  },
  {
    name: "Mandelbrot, at top level",
    code: `let result = 0, x = 0, y = 0;
      for (let row = 0; row < 1000; row++) for (let column = 0; column < 1000; column++) {
        x = y = 0;
        for (let k = 0; k < 200 && x * x + y * y < 4; k++) {
          const next = x * x - y * y + column / 400 - 2;
          y = 2 * x * y + row / 500 - 1; x = next; result++;
        }
      }`,
  },
  {
    name: "Leibniz series, in a function",
    code: `function series(n) { let s = 0; for (let i = 0; i < n; i++) s += (i % 2 ? -4 : 4) / (2 * i + 1); return s }
      const result = series(2e8);`,
  },
  {
    name: "typed-array product, in a function",
    code: `function dot(x, y, times) {
        let s = 0;
        for (let k = 0; k < times; k++) for (let i = 0; i < x.length; i++) s += x[i] * y[i];
        return s;
      }
      const result = dot(new Float64Array(1000).fill(0.5), new Float64Array(1000).fill(1.5), 2e5);`,
  },
  {
    name: "recursive Fibonacci",
    code: "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) } const result = fib(38);",
  },
  {
    name: "untyped function called in a loop",
    code: "const f = (x) => x * x + 1; let result = 0; for (let i = 0; i < 2e8; i++) result += f(i * 1e-8);",
  },
  {
    name: "untyped list of objects, in a function",
    code: `function energy(bodies, times) {
        let s = 0;
        for (let k = 0; k < times; k++) for (let i = 0; i < bodies.length; i++) s += bodies[i].m * bodies[i].v;
        return s;
      }
      const result = energy(Array.from({ length: 1000 }, (_, i) => ({ m: i + 0.5, v: 0.25 })), 2e5);`,
  },
];

export async function measureScalar({ name, code }) {
  const program = `await new Promise((done) => setTimeout(done, 300));
    const start = performance.now();
    ${code}
    console.log(JSON.stringify([performance.now() - start, result]));`;
  const ours = [];
  const theirs = [];
  for (let turn = 0; turn < TURNS; turn++) {
    const session = new Session();
    const cell = JSON.parse(await runCell(session, program).finally(() => session.close()));
    const node = JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", program]));
    if (cell[1] !== node[1]) {
      throw new Error(`${name}: the results differ, ${cell[1]} and ${node[1]}`);
    }
    ours.push(cell[0]);
    theirs.push(node[0]);
  }
  return { ours: median(ours), theirs: median(theirs) };
}
