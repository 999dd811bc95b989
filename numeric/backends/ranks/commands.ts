/** What the notebook asks of a rank, and what comes back. All of it must survive `v8.serialize`. */

import type { DTypeName } from "../../base/dtype.js";
import type { Layout } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import type { Combiner, DeviceName, Transform } from "../../engine/backend.js";
import type { FourierPlan } from "../../engine/fourier.js";
import type { Step } from "../../engine/trace.js";
import type { Portable } from "./portable.js";
import type { Region } from "./regions.js";

/** Elements of one of a rank's pieces. A negative `id` names a piece that lasts for one command. */
export interface View {
  readonly id: number;
  readonly dtype: DTypeName;
  readonly layout: Layout;
}

export interface Message {
  readonly peer: number;
  readonly view: View;
  /** On both sides the rows are long and packed, so each goes by itself and nothing is copied first. */
  readonly isByRows: boolean;
}

/** A `Launch` on pieces. */
export interface PieceLaunch {
  readonly instructions: readonly (readonly [
    operation: string,
    dtype: DTypeName,
    ...positions: number[],
  ])[];
  readonly key: string;
  readonly shape: Shape;
  /** An `index` has a layout and no piece. */
  readonly operands: readonly (View | Layout)[];
  readonly constants: readonly (readonly [DTypeName, Portable])[];
  readonly isInPlace: boolean;
  readonly reduction?: { readonly first: number; readonly last: number; readonly result: number };
}

export interface TaskCall {
  readonly source: string;
  /** A module whose `scopeFor` gives the names that compiled code needs. */
  readonly support: string | null;
  readonly captured: Portable;
  readonly args: Portable;
  readonly bounds: Region;
  readonly reads: Group<{ view: View; bounds: Region }>;
  readonly writes: Group<{ view: View; bounds: Region }>;
  readonly reduces: Group<{ into: number; shape: Shape; dtype: DTypeName; combiner: Combiner }>;
  readonly into: number;
}

/** A list, or an object of named members. */
export type Group<Member> = readonly Member[] | Readonly<Record<string, Member>>;

export function mapGroup<From, To>(group: Group<From>, change: (member: From) => To): Group<To> {
  return Array.isArray(group)
    ? group.map((member) => change(member))
    : Object.fromEntries(Object.entries(group).map(([name, member]) => [name, change(member)]));
}

/** The parameter of each kind of call. `into` names the piece that its result becomes. */
export interface Calls {
  identify: null;
  configure: { device: DeviceName; threads: number; ordinal: number; sharing: number };
  launch: PieceLaunch;
  read: View;
  rename: { from: number; into: number };
  copyAround: { from: number; into: number; written: View | null };
  matmul: { a: View; b: View; into: number };
  fft: { input: View; kind: Transform["kind"]; plan: FourierPlan; into: number };
  draw: { name: string; given: Portable; key: bigint; counters: Layout; into: number };
  load: {
    path: string;
    start: number;
    shape: Shape;
    dtype: DTypeName;
    isBigEndian: boolean;
    into: number;
  };
  save: { path: string; start: number; view: View };
  task: TaskCall;
}

export type Call = { [Name in keyof Calls]: readonly [Name, Calls[Name]] }[keyof Calls];

/** Its parts are carried out in this order. */
export interface Command {
  frees: readonly number[];
  readonly allocations: (readonly [id: number, bytes: number])[];
  readonly fills: (readonly [id: number, offset: number, bytes: Uint8Array])[];
  /** Some rank has messages, so all must first agree that none has failed. */
  isCollective: boolean;
  readonly sends: Message[];
  readonly receives: Message[];
  readonly copies: (readonly [from: View, to: View])[];
  readonly calls: Call[];
}

export interface Reply {
  failure: { name: string; message: string } | null;
  /** What the last call returned. */
  value: unknown;
  /** Timed from when it got the command. */
  readonly steps: Step[];
  readonly printed: string[];
}
