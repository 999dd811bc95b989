/** Names what is worth fixing in a profile. */
import { formatBytes } from "../base/bytes.js";
import type { ProfileEvent } from "./recorder.js";
import { groupBy, isComputing, type KernelRow, placeOf, total } from "./tables.js";
import { formatTime } from "./timing.js";

/** One line's events of one sort, and what to say if there are at least so many. */
const RULES: [
  matches: (event: ProfileEvent) => boolean,
  least: number,
  say: (count: string, events: ProfileEvent[]) => string,
][] = [
  [
    ({ kind }) => kind === "element",
    100,
    (count) =>
      `reads or writes one element at a time, ${count} times. Work on the whole array, or read it once with .tolist(). To keep a reduction's result on its device, pass { keepdims: true }.`,
  ],
  [
    (event) => isComputing(event) && event.elements < 1024 && event.fused.length > 0,
    500,
    (count) =>
      `runs ${count} kernels on small arrays, where starting one costs more than its work. Stack the arrays and work on all at once, or use plain numbers.`,
  ],
  [
    ({ kind, name }) => kind === "copy" && name.startsWith("move"),
    6,
    (count, events) =>
      `moves arrays between devices ${count} times, ${formatBytes(total(events, ({ bytes }) => bytes))} in all. Keep the work on one device with np.use().`,
  ],
];

function aboutKernel({ name, counters }: KernelRow): string[] {
  const advice: string[] = [];
  for (const access of counters === undefined ? [] : ["Load", "Store"]) {
    const sectors =
      (counters?.[`global${access}Sectors`] ?? 0) / (counters?.[`global${access}Requests`] || 1);
    if (sectors > 16) {
      advice.push(
        `${name} touches ${sectors.toFixed(0)} sectors for each ${access.toLowerCase()} of a warp, where 32 floats in a row take 4. Let neighbouring threads use neighbouring elements.`,
      );
    }
  }
  if (counters !== undefined && counters.bankConflicts > counters.instructions / 10) {
    advice.push(
      `${name} has ${counters.bankConflicts.toLocaleString("en")} bank conflicts. Pad the rows of its shared arrays; ${name}.analyze() shows the lines.`,
    );
  }
  return advice;
}

export function adviceFor(
  events: readonly ProfileEvent[],
  kernels: readonly KernelRow[],
  milliseconds: number,
): string[] {
  const onLines = RULES.flatMap(([matches, least, say]) =>
    groupBy(events.filter(matches), ({ origin }) => placeOf(origin))
      .filter((group) => group.length >= least)
      .map(
        (group) =>
          `${placeOf(group[0].origin) || "The code"} ${say(group.length.toLocaleString("en"), group)}`,
      ),
  );
  const compiling = total(events, (event) => (event.kind === "compile" ? event.milliseconds : 0));
  const aboutCompiling =
    compiling > milliseconds / 4
      ? [
          `Compiling took ${formatTime(compiling)}, which happens once. Profile again for the steady state.`,
        ]
      : [];
  return [...onLines, ...kernels.flatMap(aboutKernel), ...aboutCompiling];
}
