/** A use of every magic, command, flag and environment variable. Add to it before recording a release. */

export const NOTEBOOKS = ["tour.ipynb", "floats.ipynb"];
/** This one is kept with its outputs. */
export const EXECUTED = "from-numpy.ipynb";

/** The cells of settings.ipynb, of which the first is tagged "parameters". */
export const SETTINGS = [
  "const n = 1, word = 'none';",
  `console.log(\`given \${n * 6} \${word} on \${np.device()}, png \${plot.settings.png}\`)`,
  "np.sum?",
  "for (let i = 0; i < 30; i++) console.log('x'.repeat(99))",
];

const KERNEL = "__global__ void put(int* x) { *x = VALUE; }";

/** Cells, in order, each with a pattern for what it shows. */
export const cells = [
  ["%typecheck off\nconst wrong: string = 1; wrong", "1"],
  ["%typecheck strict", ""],
  [
    "const typed: [NDArray<'float64'>, Complex] = [np.ones(1), np.complex(1, 2)];\n" +
      "[np, cuda, dist, plot, display, profile, timeit, interact, progress, input, comms, require].every(Boolean)",
    "true",
  ],
  ["import { np as imported } from 'warpbook';\nimported.arange(4).sum()", "6"],
  ["%typecheck warn\n%who", "typed"],
  ["%reset -f\ntypeof typed", "undefined"],
  ["%device sim\nnp.device()", "sim"],
  ["%device cpu\n%device", "cpu"],
  ["%%time\n6 * 7", "42"],
  ["%%timeit -n 2 -r 3\n6 * 7", "\\b3 runs"],
  ["%%profile\nnp.ones(5000).cumsum()", "cumsum|scan"],
  [`%%cuda -DVALUE=42\n${KERNEL}`, ""],
  ["const one = np.zeros(1, 'int32'); put.launch({ grid: 1, block: 1 }, one); one[0]", "42"],
  [`require("node:fs").writeFileSync("package.json", "{}")`, ""],
  ["%npm install --offline", "up to date"],
].map(([code, pattern]) => ({ code, pattern }));

export const flags = [
  "setup --dev --mpi --no-such-flag",
  "install --user --sys-prefix --prefix folder --no-such-flag",
  "doctor --no-such-flag",
  "run settings.ipynb -o a --output a -p n=1 --parameter n=1 --restricted --no-such-flag",
  ...["notebook", "html", "markdown", "latex", "pdf"].map(
    (format) => `run settings.ipynb --to ${format} --timeout 0`,
  ),
];

export const commands = [
  {
    line: "run settings.ipynb --to notebook --output again.ipynb --timeout 200 --device sim -p n=7 -p word=seven",
    variables: { WARPBOOK_PLOT_PNG: "1", WARPBOOK_OUTPUT_LIMIT: "1K" },
    result: "again.ipynb",
    patterns: {
      "-p": "given 42 seven",
      "--device": "seven on sim",
      WARPBOOK_PLOT_PNG: "png true",
      WARPBOOK_OUTPUT_LIMIT: "1,?024 characters",
    },
  },
  {
    line: "doctor",
    variables: {
      WARPBOOK_CACHE: "chosen-cache",
      WARPBOOK_PYTHON: "./absent",
      CXX: "./absent",
      WARPBOOK_DEVICE: "no-such-device",
      WARPBOOK_THREADS: "3",
      WARPBOOK_MEMORY_LIMIT: "77M",
    },
    patterns: {
      WARPBOOK_CACHE: "chosen-cache",
      WARPBOOK_PYTHON: "Python.*not found",
      CXX: "compiler.*not found",
      WARPBOOK_DEVICE: "no-such-device",
      WARPBOOK_THREADS: "Threads +3",
      WARPBOOK_MEMORY_LIMIT: "77(?:\\.0+)? MiB",
    },
  },
  { line: "lab --tour --show-config", patterns: { "--tour": "tour\\.ipynb" } },
  // A variable that is read refuses a bad value by name.
  ...[
    ["WARPBOOK_SIMD", "run script.ts --device cpu"],
    ["WARPBOOK_TIMEOUT", "run script.ts"],
    ["WARPBOOK_RESTRICTED_MEMORY", "run script.ts --restricted"],
    ["WARPBOOK_MPI", "setup --mpi"],
  ].map(([name, line]) => ({
    line,
    variables: { [name]: "./absent" },
    patterns: { [name]: name },
  })),
];
