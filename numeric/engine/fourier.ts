/** Which direction is divided by the length: the inverse, both by its root, or the forward. */
export type Norm = "backward" | "ortho" | "forward";
export interface FourierPlan {
  readonly forward: boolean;
  readonly norm: Norm;
  readonly axes: readonly number[];
  readonly lengths: readonly number[];
}
