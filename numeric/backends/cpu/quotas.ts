/** What Linux's control groups, of either version, allow this process. Containers and batch systems set them. */

import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { join, relative } from "node:path";

function textOf(...path: string[]): string {
  try {
    return readFileSync(join(...path), "utf8");
  } catch {
    return "";
  }
}

/** The folders of this process's group and of the groups above it, whose limits also hold. */
function groupFolders(controller: string): string[] {
  const groups = Array.from(textOf("/proc/self/cgroup").matchAll(/^\d+:(.*?):(\/.*)$/gm));
  const mounts = textOf("/proc/self/mountinfo").matchAll(
    /^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S* (\S+)$/gm,
  );
  return Array.from(mounts).flatMap(([, top, mountPoint, type, options]) => {
    // Version 2 has one tree for all controllers, and so names none.
    const wanted = type === "cgroup2" ? "" : controller;
    const group = groups.find(([, names]) => names.split(",").includes(wanted))?.[2];
    if (group === undefined || (type === "cgroup" && !options.split(",").includes(controller))) {
      return [];
    }
    // A container may be shown only a part of the tree, from `top` down.
    const steps = relative(top, group).split("/");
    return steps[0] === ".."
      ? []
      : ["", ...steps].map((_, depth) => join(mountPoint, ...steps.slice(0, depth)));
  });
}

/** A group without a limit has "max", -1 or no file. */
function least(limits: readonly number[]): number {
  return Math.min(...limits.filter((limit) => limit > 0));
}

/** How many threads can run without waiting for each other. */
export function usableCores(): number {
  const shares = groupFolders("cpu").map((folder) => {
    const [quota, period] = textOf(folder, "cpu.max").split(" ");
    return (
      Number(quota || textOf(folder, "cpu.cfs_quota_us")) /
      Number(period ?? textOf(folder, "cpu.cfs_period_us"))
    );
  });
  return Math.min(availableParallelism(), Math.ceil(least(shares)));
}

/** In bytes. Node's own figure leaves out the groups above this process's. */
export function usableMemory(): number {
  const limits = groupFolders("memory").map((folder) =>
    Number(textOf(folder, "memory.max") || textOf(folder, "memory.limit_in_bytes")),
  );
  return least([totalmem(), process.constrainedMemory() ?? 0, ...limits]);
}
