/** The CPU's memory, which both the addon and JavaScript can reach. */

import { type AddonMemory, addon } from "../../base/addon.js";

const VIEWS = {
  f64: Float64Array,
  f32: Float32Array,
  i32: Int32Array,
  u32: Uint32Array,
  i16: Int16Array,
  u16: Uint16Array,
  i8: Int8Array,
  u8: Uint8Array,
};

export type ViewName = keyof typeof VIEWS;
export type View = InstanceType<(typeof VIEWS)[ViewName]>;

/** A native block, or a buffer that small arrays share. Its typed arrays are made when they are first needed. */
export class Pages implements Record<ViewName, View | null> {
  /** A native block's handle, or the buffer. */
  readonly source: number | ArrayBuffer;
  f64: View | null = null;
  f32: View | null = null;
  i32: View | null = null;
  u32: View | null = null;
  i16: View | null = null;
  u16: View | null = null;
  i8: View | null = null;
  u8: View | null = null;
  /** Over a native block this does not own the memory, so no view may be kept beyond the block's `Pages`. */
  #buffer: ArrayBuffer | null = null;

  constructor(source: number | ArrayBuffer) {
    this.source = source;
  }

  open(name: ViewName): View {
    const { source } = this;
    this.#buffer ??= typeof source === "number" ? addon().bufferOf(source) : source;
    const view = new VIEWS[name](this.#buffer);
    this[name] = view;
    return view;
  }
}

/** One function for each typed array, so that a plan's own code has no branch that it has never taken. */
export const VIEW_OF: Readonly<Record<ViewName, (block: HostBlock) => View>> = {
  f64: ({ pages }) => pages.f64 ?? pages.open("f64"),
  f32: ({ pages }) => pages.f32 ?? pages.open("f32"),
  i32: ({ pages }) => pages.i32 ?? pages.open("i32"),
  u32: ({ pages }) => pages.u32 ?? pages.open("u32"),
  i16: ({ pages }) => pages.i16 ?? pages.open("i16"),
  u16: ({ pages }) => pages.u16 ?? pages.open("u16"),
  i8: ({ pages }) => pages.i8 ?? pages.open("i8"),
  u8: ({ pages }) => pages.u8 ?? pages.open("u8"),
};

/** The part of some pages that one array has. */
export class HostBlock {
  readonly pages: Pages;
  readonly start: number;
  readonly bytes: number;

  constructor(pages: Pages, start: number, bytes: number) {
    this.pages = pages;
    this.start = start;
    this.bytes = bytes;
  }
}

/** Memory that the allocator did not give, such as a pinned buffer, has no block. */
export type HostMemory = HostBlock | AddonMemory;

/** What the addon calls the memory, and where in that it begins. */
export function placeOf(memory: HostMemory): [source: AddonMemory, start: number] {
  return memory instanceof HostBlock ? [memory.pages.source, memory.start] : [memory, 0];
}
