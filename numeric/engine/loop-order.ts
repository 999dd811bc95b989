/** The order in which a reduction meets its elements, on which a sum's last digits depend. */

import type { Layout } from "../base/layout.js";
import { allAxes } from "../base/shape.js";

/**
 * Nests the loop as (kept, reduced, kept) with the axis nearest in memory innermost. It depends on
 * the array's own strides and not on what is fused into it, so fusion cannot change a sum.
 */
export function loopOrder(
  { shape, strides }: Omit<Layout, "offset">,
  axes: readonly number[],
): { order: number[]; first: number } {
  const distance = (axis: number): number =>
    shape[axis] === 1 || strides[axis] === 0 ? Number.MAX_VALUE : Math.abs(strides[axis]);
  const byDistance = (a: number, b: number): number => distance(b) - distance(a) || a - b;
  const all = allAxes(shape.length);
  const kept = all.filter((axis) => !axes.includes(axis));
  const nearest = all.sort(byDistance)[all.length - 1];
  let first = kept.length;
  if (kept.includes(nearest)) {
    const boundary = Math.max(-1, ...axes.filter((axis) => axis < nearest));
    first = kept.findIndex((axis) => axis > boundary);
  }
  const reduced = [...axes].sort(byDistance);
  return { order: [...kept.slice(0, first), ...reduced, ...kept.slice(first)], first };
}
