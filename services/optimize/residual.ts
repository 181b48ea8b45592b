import { dot, type Vector } from '../native/vectors.ts';

export interface Measured {
  /** The gradient as it counts towards convergence, where rounding fills a part of it. */
  discounted?(gradient: Vector): Vector;
}

export interface Converging {
  /** Stop when the residual is this small. */
  tolerance: number;
  /** Asked once it is. The solve goes on while this holds and it can, and has converged either way. */
  wantsMore?(x: Vector, residual: number): boolean;
}

/** The residual is the root of this over the number of unknowns. */
export function squaredSize(objective: Measured, gradient: Vector): number {
  const counted = objective.discounted?.(gradient) ?? gradient;
  return dot(counted, counted);
}
