import type { Well } from '../../functional/well.ts';
import type { Architecture } from '../../model/network.ts';

/** σ'' = 0.75/√z is singular at 0, so z is held at least this large in it. */
export const CURVATURE_GUARD = 1e-6;

/**
 * Points in box periods, axis by axis. The first `interiorCount` are interior. Any others lie on the
 * low faces, an equal number on each, and are followed by the same points on the opposite faces.
 */
export interface Batch {
  points: Float64Array;
  interiorCount: number;
}

/**
 * The loss is energy + multiplier·c + penalty·c²/2 + boundaryWeight·boundary, with c = mean − mass.
 * The energy's density is gradientCoefficient/2·|∇u|² + well(u).
 */
export interface LossParameters extends Constraint {
  gradientCoefficient: number;
  well: Well;
}

/** The augmented Lagrangian's terms, which training adjusts as it goes. */
export interface Constraint {
  mass: number;
  multiplier: number;
  penalty: number;
  boundaryWeight: number;
}

export interface LossTerms {
  /** Mean energy density over the interior points. */
  energy: number;
  mean: number;
  /** Sum over axes of the mean squared jump between opposite faces. */
  boundary: number;
}

export type ReadValues = () => Promise<Float64Array>;

/** An engine's arithmetic for one architecture. It holds no resources between calls, but for unread values. */
export interface Evaluator {
  values(weights: Float64Array, points: Float64Array): Promise<Float64Array>;
  /** Where reading back stalls a device: leaves the values there until the returned function is called, once. */
  valuesForLater?(weights: Float64Array, points: Float64Array): Promise<ReadValues>;
  lossGradient(weights: Float64Array, batch: Batch, loss: LossParameters, gradient: Float64Array): Promise<LossTerms>;
  /** The weight gradient of Σ seeds·u over the points. */
  pullBack(weights: Float64Array, points: Float64Array, seeds: Float64Array, gradient: Float64Array): Promise<void>;
  /** Where that saves a sweep: the pull-back of the seeds that `seedsFor` derives from the values. */
  pullBackFromValues?(
    weights: Float64Array,
    points: Float64Array,
    seedsFor: (values: Float64Array) => Float64Array,
    gradient: Float64Array,
  ): Promise<void>;
}

/** The TensorFlow.js backend under an engine, for code that keeps tensors of its own there. */
export interface TensorBackend {
  /** Makes it the one that ops run on. */
  activate(): Promise<void>;
  /** Throws if what was read cannot be trusted. */
  check?(): void;
  /** Gives back the memory that it keeps for reuse. */
  trim?(): void;
}

export interface Engine {
  /** Such as "native (avx512)". */
  name: string;
  /** Relative error of one operation. */
  precision: number;
  evaluator(architecture: Architecture): Evaluator;
  /** With one, the engine can train a population. */
  backend?: TensorBackend;
}

export const FLOAT32_PRECISION = 2 ** -23;

export function massLoss(terms: Pick<LossTerms, 'mean'>, loss: Constraint): number {
  const violation = terms.mean - loss.mass;
  return loss.multiplier * violation + (loss.penalty / 2) * violation ** 2;
}
