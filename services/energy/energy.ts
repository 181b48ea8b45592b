import type { Problem, ReducedField } from '../model/problem.ts';
import type { Vector } from '../native/vectors.ts';
import type { LbfgsOptions, Objective } from '../optimize/lbfgs.ts';
import type { SymmetricOperator } from '../optimize/minres.ts';

/** How one solve's unknowns lie in a flat vector, and what they must obey. The field's own come first. */
export interface Space {
  /** The field that the solve begins at, and its unknowns. */
  readonly field: ReducedField;
  readonly origin: Vector;
  /** A copy of `origin`, moved to the mass that is held. */
  start(): Vector;
  /** Set where samples with the right means may still give unknowns with the wrong masses. */
  mendMasses?(x: Vector): void;
  /** Between the unknowns and a field on the same grid. Where the unknowns are its samples, neither copies. */
  fieldAt(x: Vector): ReducedField;
  unknownsOf(field: ReducedField): Vector;
  /** The changes that would alter a held mass. They are orthonormal, as the next are. */
  heldModes(): Vector[];
  /** The changes that cost nothing at `origin`: those of the energy's continuous symmetries. */
  nullModes(): Vector[];
}

/**
 * All that a solver knows of a free energy. Each solve makes its own, since `precondition` and `profile` refer to the
 * unknowns last evaluated. Values are reduced energy densities, summed over the samples.
 */
export interface Energy extends Objective {
  /** In the fixed box that the solve begins in. */
  readonly problem: Problem;
  readonly space: Space;
  /** About |∇u|·√2 widths: 1 in the middle of an interface and 0 away from it. */
  readonly profile: Vector;
  /** How a relaxation steps, and where it has to stop because the grid no longer suits. */
  readonly stepping: Pick<LbfgsOptions, 'memory' | 'stride' | 'reach'> & { hasStrayed?(x: Vector): boolean };
  evaluate(x: Vector, gradient: Vector): number;
  discounted(gradient: Vector): Vector;
  precondition(vector: Vector): void;
  hessianAt(x: Vector): SymmetricOperator;
  /**
   * The same energy with a preconditioner that needs fewer and cheaper steps. That one is linear only to about seven
   * digits, and may move a whole pattern a long way at once. Its gradients may be wrong by `slack`, in root mean square.
   */
  quickened?(slack?: number): Energy;
  /** From a value to the reduced energy as its problem counts it: over the box, or under a relaxed cell, as a density. */
  integral(sumOverSamples: number): number;
}

/** In the user's units. */
export interface EnergyReport {
  energy: number;
  /** The whole quadratic part, nonlocal and fourth-order terms included. */
  gradientEnergy: number;
  bulkEnergy: number;
  /** The mean of μ. */
  chemicalPotential: number;
  /** With several fields, that of each conserved one, by name. */
  chemicalPotentials?: Record<string, number>;
  /** The root mean square of μ about its mean. */
  residual: number;
}

/** A `rough` energy is softened where it is stiff, for searches that start far from any state. */
export type Finish = 'exact' | 'rough';

/** An energy in a fixed box, whose unknowns are the samples and nothing else. */
export interface BoxEnergy extends Energy {
  /** For each field, the mean that the gradient last evaluated leaves out. */
  readonly meanPotentials: readonly number[];
  /** The part of `precondition` that also suits a field with no clear interfaces. */
  preconditionBulk(vector: Vector): void;
  /** About how far the reduced energy would fall, were a residual in the stiff, short waves to go. */
  gainFrom(residual: Vector): number;
  /** These three are of the field that it was made for. This says that no logarithm or root has reached its floor. */
  isTrue(): boolean;
  /** The reduced energy. */
  total(): number;
  report(): EnergyReport;
}
