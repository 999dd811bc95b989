// `npm run test:sanitize [-- COMMAND…]`: runs the thread pool under ThreadSanitizer, and the tests
// of the native code, or another command, under AddressSanitizer and UndefinedBehaviorSanitizer.
// It needs GCC on Linux.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { BUILD } from "../../dist/kernelspec/setup/environment.js";
import { compile, linkOpenBlas } from "../../dist/kernelspec/setup/native-build.js";
import { findCompiler } from "../../dist/kernelspec/setup/prerequisites.js";
import { outputOf } from "../../dist/kernelspec/setup/programs.js";

const TESTS = [
  "vitest",
  "run",
  "--project=cpu",
  "--project=kernels",
  "test/numeric",
  "test/native",
  "test/fuzz",
];

const folder = join(BUILD, "sanitized");
const compiler = findCompiler().command;
const run = ([command, ...parameters], variables = {}) =>
  execFileSync(command, parameters, { stdio: "inherit", env: { ...process.env, ...variables } });

await compile(folder, { SANITIZE: "address,undefined" });
linkOpenBlas(join(folder, "Release"));

const command = process.argv.slice(2);
if (command.length === 0) {
  const program = join(folder, "thread_pool");
  const sources = [
    "test/native/thread_pool.cpp",
    "native/cpu/thread_pool.cpp",
    "native/cpu/cores.cpp",
  ];
  run([
    compiler,
    "-std=c++20",
    "-O1",
    "-g",
    "-fsanitize=thread",
    "-Inative",
    ...sources,
    "-o",
    program,
  ]);
  // ThreadSanitizer needs addresses that recent kernels hand out at random.
  run(["setarch", "-R", program], { TSAN_OPTIONS: "halt_on_error=1" });
}

run(command.length === 0 ? ["npx", ...TESTS] : command, {
  WARPBOOK_TESTED_ADDON: join(folder, "Release", "warpbook.node"),
  LD_PRELOAD: ["libasan.so", "libstdc++.so"]
    .map((name) => outputOf(compiler, [`-print-file-name=${name}`]))
    .join(" "),
  // Node keeps memory to its end, a lack of memory must stay an ordinary error, and freed memory
  // that is held back counts in the tests of peak memory.
  ASAN_OPTIONS:
    "detect_leaks=0:allocator_may_return_null=1:quarantine_size_mb=16:handle_segv=0:abort_on_error=1",
});
