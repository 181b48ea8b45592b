import type { Powers } from '../../functional/typed/expand.ts';
import type { Samples } from '../../model/problem.ts';
import type { Vector } from '../../native/vectors.ts';

/** The Laplacian's eigenfunctions on a chart. */
export interface Waves {
  /** What an axis adds to the squared wave number of each. In a round shape the first axis has it all. */
  squares(axis: number): Vector;
  /** Multiplies each by its entry of the table. `out` may be `values`. */
  filter(values: Vector, table: Vector, out: Vector): Vector;
}

/**
 * The nodes at which an energy with real walls is summed. Where they can, they crowd towards the walls and lie on them, so
 * that smooth data converge spectrally. A chart goes with an even grid, of about its accuracy, on which its fields are stored.
 */
export interface Chart {
  readonly size: number;
  /** Each node's share of the volume, with a mean of 1. */
  readonly weights: Vector;
  /** Whether its nodes crowd towards the walls. */
  readonly isCrowded: boolean;
  /** In the box. */
  positions(axis: number): Vector;
  /** A face's area for each unit of volume, which is 0 at the nodes that are not on it. */
  areas(face: string): Vector;
  /** Those that are 0 on the `held` faces, and have no slope across the others. */
  waves(held?: readonly string[]): Waves;
  /** Where `waves` are not its own: a sum of powers of −Δ, which multiplies the mean by `ofMean`. */
  applyPowers?(powers: Powers, ofMean: number, values: Vector, out: Vector): void;
  /** Along an axis of the box, or the adjoint of that under the weights. `out` may be `values`. */
  slope(axis: number, isAdjoint: boolean, values: Vector, out: Vector): void;
  /** From one field's even samples, to a few digits. */
  nodesOf(samples: Vector): Vector;
  samplesOf(nodal: Vector): Vector;
  /** From another chart of the same domain, to rounding. */
  carriedFrom(other: this, nodal: Vector): Vector;
}

export type EvenGrid = Pick<Samples, 'shape' | 'lengths' | 'walls'>;

/** As accurate as so many even samples. Midway between the ends, nodes lie π/2 times as far apart as as many of those. */
export function nodeCount(samples: number): number {
  return 4 * Math.ceil((Math.PI * samples) / 8);
}
