import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/folders.ts";

const folder = scratchFolder();
let machines = 0;

/** A stand-in for /proc and /sys, laid out as Linux's cgroups(7) and proc(5) describe. */
function machine(groups, mounts, files) {
  const root = join(folder, String(++machines));
  const all = { "proc/self/cgroup": groups, "proc/self/mountinfo": mounts };
  for (const [path, text] of Object.entries(files)) {
    all[`sys/fs/cgroup/${path}`] = text;
  }
  for (const [path, text] of Object.entries(all)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  return root;
}

const V2 = "30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate";
const v1 = (top) =>
  [
    `35 30 0:31 ${top} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset`,
    `36 30 0:32 ${top} /sys/fs/cgroup/cpu,cpuacct rw master:9 - cgroup cgroup rw,cpu,cpuacct`,
    `37 30 0:33 ${top} /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory`,
  ].join("\n");
const quota = (group, microseconds) => ({
  [`cpu,cpuacct/${group}/cpu.cfs_quota_us`]: microseconds,
  [`cpu,cpuacct/${group}/cpu.cfs_period_us`]: 100000,
});

/** The settings of a process with 64 cores and 1 TiB, whose /proc and /sys are in `root`. */
function settingsOn(root, variables = {}) {
  const program = `
    import fs from "node:fs"; import os from "node:os"; import module from "node:module";
    const { readFileSync } = fs;
    fs.readFileSync = (path, ...rest) =>
      readFileSync(/^\\/(proc|sys)\\//.test(path) ? process.argv[1] + path : path, ...rest);
    Object.assign(os, { availableParallelism: () => 64, totalmem: () => 2 ** 40 });
    process.constrainedMemory = () => 0;
    module.syncBuiltinESMExports();
    const settings = await import(process.argv[2]);
    console.log(JSON.stringify([settings.threadSetting(), settings.memorySetting?.()]));`;
  const settings = new URL("../../dist/numeric/backends/cpu/settings.js", import.meta.url).href;
  const flags = ["--input-type=module", "-e", program, root, settings];
  return JSON.parse(execFileSync(process.execPath, flags, { env: variables, encoding: "utf8" }));
}

test.each([
  ["version 2, in a container", "0::/", V2, { "cpu.max": "400000 100000" }, 4],
  ["a part of a core", "0::/", V2, { "cpu.max": "25000 50000" }, 1],
  ["no quota", "0::/a", V2, { "a/cpu.max": "max 100000" }, 64],
  [
    "the quota of a group further up",
    "0::/jobs/7/step",
    V2,
    { "jobs/cpu.max": "250000 100000", "jobs/7/step/cpu.max": "800000 100000" },
    3,
  ],
  [
    "version 1, in a container",
    "5:cpuset:/other\n4:cpu,cpuacct:/docker/abc",
    v1("/docker/abc"),
    quota(".", 200000),
    2,
  ],
  [
    "version 1, on a host",
    "5:cpuset:/other\n4:cpu,cpuacct:/a/b",
    v1("/"),
    { ...quota(".", -1), ...quota("a/b", 600000), ...quota("other", 100000) },
    6,
  ],
  ["no control groups", "", "", {}, 64],
])("the number of threads follows %s", (_, groups, mounts, files, threads) => {
  expect(settingsOn(machine(groups, mounts, files))[0]).toBe(threads);
});

test("WARPBOOK_THREADS overrides a quota, and a group further up bounds the memory", () => {
  const root = machine("0::/job/step", V2, {
    "job/cpu.max": "100000 100000",
    "job/memory.max": 1e9,
    "job/step/memory.max": "max",
  });
  expect(settingsOn(root, { WARPBOOK_THREADS: "5" })).toEqual([5, 9e8]);
});
