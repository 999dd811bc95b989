/** The two ends of a plan: a new array, or a write into one that exists. */

import { admitsWrite, newResult } from "./access.js";
import { fill, inScratch, LoopWriter, packed, windowOf } from "./loops.js";
import { noteElementAccess, partsAs } from "./maps.js";
import { decline, type Planner } from "./planner.js";
import { type Code, list } from "./source.js";
import type { Access, Plain, Tensor } from "./values.js";
import { broadcastTo } from "./views.js";

function layoutCode(shape: readonly Code[], { strides, offset }: Access): Code {
  return `{ shape: ${list(shape)}, strides: ${list(strides)}, offset: ${offset} }`;
}

/** The code of the array that a user gets: a view of one of the plan's values, or a new one. */
export function arrayResult(planner: Planner, tensor: Tensor): Code {
  const { shape, dtype, access } = tensor;
  const type = planner.capture(dtype);
  if (tensor.isView) {
    const array = access?.block?.array ?? decline();
    planner.require(`!${array}.isFreed`);
    return `${array}.viewAs(${layoutCode(shape, access as Access)}, ${type})`;
  }
  const size = planner.product(...shape);
  planner.require(`${size} < ${planner.resultLimit}`);
  const bytes = planner.product(size, `${dtype.itemsize}`);
  // An empty array has the strides that it would have with one element along each empty axis.
  const extents = shape.map((extent, axis) =>
    axis === 0 ? extent : planner.name(`(${extent} || 1)`),
  );
  const layout = layoutCode(shape, packed(planner, null, extents, dtype.itemsize));
  let array: Code | undefined;
  let memory: Code | undefined;
  // It is allocated as late as can be, when the plan is least likely to give up.
  const find = (): Code => {
    array ??= planner.step(
      planner.call(newResult, layout, type, bytes, planner.capture(planner.backend)),
    );
    memory ??= planner.step(`${array}.storage.allocation.memory`);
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
  const isAdmitted = planner.step(planner.call(admitsWrite, array));
  planner.add(
    `if (${isAdmitted} !== true) return ${isAdmitted} === null ? ${planner.again} : undefined;`,
  );
  return access as Access;
}

export function noteWritten(planner: Planner, { block }: Access): void {
  planner.add(`${block?.array}.storage.isBlank = false;`);
}

/** The first byte that a loop touches, and the one after its last. */
function rangeOf({ offset, strides }: Access, shape: readonly Code[], itemsize: number): Code[] {
  return ["min", "max"].map((side) =>
    [
      offset,
      side === "max" ? itemsize : 0,
      ...strides.map((stride, axis) => `Math.${side}(0, ${stride} * (${shape[axis]} - 1))`),
    ].join(" + "),
  );
}

/** Whether writing `target` could change an element before the same loop reads it. */
function endangers(target: Tensor, into: Access, read: LoopWriter["reads"][number]): Code {
  const { access, dtype, isGathered } = read;
  const [written, memory] = [into, access].map((each) => windowOf(each).memory);
  const tests = written === memory ? [] : [`${written} === ${memory}`];
  if (isGathered) {
    return tests[0] ?? "true";
  }
  const { shape } = target;
  const sameStrides = shape.map((_, axis) => `${access.strides[axis]} === ${into.strides[axis]}`);
  if (dtype === target.dtype) {
    if (`${access.offset} ${access.strides}` === `${into.offset} ${into.strides}`) {
      return "false";
    }
    tests.push(`!(${[`${access.offset} === ${into.offset}`, ...sameStrides].join(" && ")})`);
  }
  const [low, high] = rangeOf(into, shape, target.dtype.itemsize);
  const [start, end] = rangeOf(access, shape, dtype.itemsize);
  tests.push(`${start} < ${high}`, `${low} < ${end}`);
  if (shape.length === 1 && dtype === target.dtype) {
    // Two columns of a matrix lie between each other, and yet have no byte in common.
    const [stride] = into.strides;
    const apart = `Math.abs((${access.offset} - ${into.offset}) % ${stride})`;
    const { itemsize } = dtype;
    tests.push(
      `!(${sameStrides} && ${apart} >= ${itemsize} && ${apart} <= Math.abs(${stride}) - ${itemsize})`,
    );
  }
  return `(${tests.join(" && ")})`;
}

/** Writes a tensor of the target's dtype, as if all of it had been computed first. */
export function write(planner: Planner, target: Tensor, value: Tensor): void {
  const { shape } = target;
  let writer = new LoopWriter(planner, shape);
  const into = writable(planner, target);
  const source = value.canFail ? inScratch(planner, value) : value;
  let node = writer.valueOf(broadcastTo(planner, source, shape));
  const dangers = writer.reads
    .filter(({ access }) => access.block?.array != null)
    .map((read) => endangers(target, into, read))
    .filter((danger) => danger !== "false");
  if (dangers.length > 0 && planner.holds(dangers.join(" || "))) {
    writer = new LoopWriter(planner, shape);
    node = writer.valueOf(broadcastTo(planner, inScratch(planner, source), shape));
  }
  noteWritten(planner, into);
  writer.run(writer.storing(node, into));
}

/** Writes the one element of a tensor with no axes. */
export function writeElement(planner: Planner, target: Tensor, value: Plain): void {
  const { dtype } = target;
  const parts = partsAs(planner, value, dtype);
  const into = writable(planner, target);
  const statement = planner.host.write(planner, windowOf(into), dtype, parts) ?? decline();
  noteElementAccess(planner, "write one", dtype);
  noteWritten(planner, into);
  planner.add(statement);
}
