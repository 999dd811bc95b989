/** The two ends of a plan: a new array, or a write into one that exists. */

import { admitsWrite, memoryOf, newResult } from "./access.js";
import { fill, inScratch, LoopWriter, packed, windowOf } from "./loops.js";
import { noteElementAccess, partsAs } from "./maps.js";
import { decline, type Planner } from "./planner.js";
import { type Code, HELD, isSteady, list } from "./source.js";
import type { Access, Plain, Tensor } from "./values.js";
import { broadcastTo } from "./views.js";

function layoutCode(planner: Planner, shape: readonly Code[], { strides, offset }: Access): Code {
  const [extents, steps] = [shape, strides].map((numbers) => planner.name(list(numbers)));
  return `{ shape: ${extents}, strides: ${steps}, offset: ${offset} }`;
}

/** The code of the array that a user gets: a view of one of the plan's values, or a new one. */
export function arrayResult(planner: Planner, tensor: Tensor): Code {
  const { shape, dtype, access } = tensor;
  const type = planner.capture(dtype);
  if (tensor.isView) {
    const array = access?.block?.array ?? decline();
    planner.require(`!${array}.isFreed`);
    return `${array}.viewAs(${layoutCode(planner, shape, access as Access)}, ${type})`;
  }
  const size = planner.product(...shape);
  planner.require(`${size} < ${planner.resultLimit}`);
  const bytes = planner.product(size, `${dtype.itemsize}`);
  // An empty array has the strides that it would have with one element along each empty axis.
  const extents = shape.map((extent, axis) =>
    axis === 0 ? extent : planner.name(`(${extent} || 1)`),
  );
  const layout = planner.name(
    layoutCode(planner, shape, packed(planner, null, extents, dtype.itemsize)),
  );
  let array: Code | undefined;
  let memory: Code | undefined;
  // It is allocated as late as can be, when the plan is least likely to give up.
  const find = (): Code => {
    array ??= planner.step(
      planner.call(newResult, "this.spare", layout, type, bytes, planner.capture(planner.backend)),
    );
    memory ??= planner.step(planner.call(memoryOf, array, planner.capture(planner.backend), "0"));
    return memory;
  };
  fill(
    planner,
    tensor,
    packed(planner, { memory: find, bytes, array: null }, shape, dtype.itemsize),
  );
  find();
  return array as Code;
}

/** The elements of one of the plan's arrays, which may be written. */
export function writable(planner: Planner, { access }: Tensor): Access {
  const array = access?.block?.array ?? decline();
  access?.block?.memory();
  const isAdmitted = planner.name(planner.call(admitsWrite, array), HELD);
  planner.add(
    `if (${isAdmitted} !== true) return ${isAdmitted} === null ? ${planner.again} : undefined;`,
    HELD,
  );
  return access as Access;
}

/** The first byte that a loop touches, and the one after its last. */
function rangeOf(
  planner: Planner,
  access: Access,
  shape: readonly Code[],
  itemsize: number,
): Code[] {
  const reaches = access.strides.map((stride, axis) =>
    planner.product(stride, planner.difference(shape[axis], "1")),
  );
  return ["<", ">"].map((sign) => {
    const parts = reaches.map((reach) => planner.name(`${reach} ${sign} 0 ? ${reach} : 0`));
    return planner.sum(access.offset, sign === ">" ? `${itemsize}` : "0", ...parts);
  });
}

/** The condition under which writing `target` could change an element before the same loop reads it. */
function endangers(planner: Planner, target: Tensor, read: LoopWriter["reads"][number]): Code {
  const { access, dtype, isGathered } = read;
  const { shape } = target;
  const into = target.access as Access;
  const [written, memory] = [into, access].map((each) => windowOf(each).memory);
  const isShared = written === memory ? [] : [`${written} === ${memory}`];
  const isAlike = dtype === target.dtype;
  if (isGathered) {
    return isShared[0] ?? "true";
  }
  if (isAlike && `${access.offset} ${access.strides}` === `${into.offset} ${into.strides}`) {
    return "false";
  }
  const sameStrides = shape.map((_, axis) => `${access.strides[axis]} === ${into.strides[axis]}`);
  const [low, high] = rangeOf(planner, into, shape, target.dtype.itemsize);
  const [start, end] = rangeOf(planner, access, shape, dtype.itemsize);
  const tests = [`${start} < ${high}`, `${low} < ${end}`];
  if (isAlike) {
    tests.push(`!(${[`${access.offset} === ${into.offset}`, ...sameStrides].join(" && ")})`);
  }
  if (isAlike && shape.length === 1) {
    // Two columns of a matrix lie between each other, and yet have no byte in common.
    const given = [`${access.offset} - ${into.offset}`, into.strides[0], `${dtype.itemsize}`];
    tests.push(`!(${sameStrides} && ${planner.call(areInterleaved, ...given)})`);
  }
  const meet = tests.join(" && ");
  return `(${[...isShared, isSteady(meet) ? planner.name(meet) : meet].join(" && ")})`;
}

function areInterleaved(distance: number, stride: number, itemsize: number): boolean {
  const step = Math.abs(stride);
  const apart = step === 0 ? 0 : Math.abs(distance) % step;
  return apart >= itemsize && apart <= step - itemsize;
}

/** Writes a tensor of the target's dtype, as if all of it had been computed first. */
export function write(planner: Planner, target: Tensor, value: Tensor): void {
  const { shape } = target;
  let writer = new LoopWriter(planner, shape);
  const source = value.canFail ? inScratch(planner, value) : value;
  let node = writer.valueOf(broadcastTo(planner, source, shape));
  // This may copy the array, so it waits until the value is known to be fit for a plan.
  const into = writable(planner, target);
  const dangers = writer.reads
    .filter(({ access }) => access.block?.array != null)
    .map((read) => endangers(planner, target, read))
    .filter((danger) => danger !== "false");
  if (dangers.length > 0 && planner.holds(dangers.join(" || "))) {
    writer = new LoopWriter(planner, shape);
    node = writer.valueOf(broadcastTo(planner, inScratch(planner, source), shape));
  }
  writer.run(writer.storing(node, into));
}

/** Writes the one element of a tensor with no axes. */
export function writeElement(planner: Planner, target: Tensor, value: Plain): void {
  const { dtype } = target;
  const parts = partsAs(planner, value, dtype);
  const into = writable(planner, target);
  const statement = planner.host.write(planner, windowOf(into), dtype, parts) ?? decline();
  noteElementAccess(planner, "write one", dtype);
  planner.add(statement);
}
