import type { Crystal } from './crystal.ts';
import type { Field } from './problem.ts';
import type { Topology } from './topology.ts';

export const STABILITIES = ['minimizer', 'marginal', 'saddle', 'unknown'] as const;
export type Stability = (typeof STABILITIES)[number];

/** Axis i of the result is axis order[i] of the source, run backwards if flips[i]. */
export interface Symmetry {
  order: number[];
  flips: boolean[];
  negate: boolean;
}

/** Apply the symmetry, then move by `shift`, in box periods. */
export interface Alignment extends Symmetry {
  shift: number[];
}

/** One thinned record of training. `error` is the L2 distance between successive iterates. */
export interface HistoryPoint {
  step: number;
  optimizer: 'adam' | 'lbfgs';
  energy: number;
  massLoss: number;
  massError: number;
  boundaryLoss: number;
  error: number;
}

/** The trained network, judged on the refinement grid and not on its training points. */
export interface NetworkReport {
  energy: number;
  massError: number;
  /** Largest difference between opposite faces; 0 when the features are periodic. */
  seamJump: number;
  /** Root-mean-square and largest difference from the field that it was refined into. */
  distance: number;
  maxDistance: number;
}

/** An imported field as it came, before any refinement. */
export interface InputReport {
  /** On its own grid. */
  energy: number;
  residual: number;
  /** Root-mean-square difference from the field that it was refined into. */
  distance: number;
  /** Whether that distance is no more than another code's discretization would explain. */
  wasSteady: boolean;
  /** What it is as a crystal, if it is one. */
  crystal?: Crystal;
}

/** What matching needs to know about a stationary field without reading it. */
export interface Summary {
  energy: number;
  residual: number;
  grid: number[];
  /** The largest error that its grid can cause, as a share of the reduced energy. */
  gridError: number;
  topology: Topology;
  /** Equal for topologies that a symmetry of the box turns into each other. */
  signature: string;
  crystal?: Crystal;
  /** One standard error, if it is a network that no grid has refined. */
  energyError?: number;
  /** As its field has it. */
  through?: number[];
  /** Under a relaxed cell: the field's box, and the largest component of the stress that is left. */
  relaxed?: { lengths: number[]; stress: number };
}

export interface Certificate {
  stability: Stability;
  morseIndex: number;
  morseIndexIsLowerBound: boolean;
  /** Eigenvalues within `noise` of zero. A state that has any stands for a whole family. */
  softModes: number;
  eigenvalues: number[];
  noise: number;
  gradientEnergy: number;
  bulkEnergy: number;
  chemicalPotential: number;
  /** Under a relaxed cell, the sides of the box that the verdict holds in. */
  judgedIn?: number[];
}

/** Where a run has come to rest. */
export interface Landing {
  field: Field;
  summary: Summary;
  certificate?: Certificate;
}
