/** The addon's functions for a rank. Their other side is native/addon/rank.cpp. */

import type { AddonMemory } from "../../base/addon.js";
import { addon } from "../../base/addon.js";

export type Packet = readonly [
  peer: number,
  isSent: boolean,
  memory: AddonMemory,
  offset: number,
  bytes: number,
];

interface Mpi {
  openMpi(module: string): [rank: number, ranks: number];
  exchange(packets: readonly Packet[], mayIdle: boolean): void;
  onAnyRank(flag: boolean): boolean;
  /** While it is on, an interrupt also raises SIGINT. */
  markTask(isOn: boolean): void;
  bindToCores(first: number, count: number): void;
  closeMpi(): void;
}

export const mpi = addon() as unknown as Mpi;

// UCX, which most MPIs load, tests its memory hooks by raising the program's break and lowering it
// again. Where V8 has put its code just above the break, only the lowering works, and cuts off
// a page that is in use.
process.env.UCX_MEM_EVENTS ??= "no";

export const [rank, ranks] = mpi.openMpi(process.argv[2]);

export function sendFrames(peers: readonly number[], frames: readonly Uint8Array[]): void {
  mpi.exchange(
    peers.flatMap((peer, at): Packet[] => [
      [peer, true, Float64Array.of(frames[at].length).buffer, 0, 8],
      [peer, true, frames[at].buffer as ArrayBuffer, frames[at].byteOffset, frames[at].length],
    ]),
    true,
  );
}

export function receiveFrames(peers: readonly number[]): Uint8Array[] {
  const lengths = new Float64Array(peers.length);
  mpi.exchange(
    peers.map((peer, at) => [peer, false, lengths.buffer, 8 * at, 8]),
    true,
  );
  const frames = peers.map((_, at) => new Uint8Array(lengths[at]));
  mpi.exchange(
    peers.map((peer, at) => [peer, false, frames[at].buffer, 0, lengths[at]]),
    false,
  );
  return frames;
}
