// The augmented Lagrangian: a constraint on the mean of each field.
import { reduce } from '../functional/reduced.ts';
import type { Problem } from '../model/problem.ts';
import type { TrainingSettings } from '../model/settings.ts';
import { type Constraint, type LossTerms, massLoss } from './engines/engine.ts';

export interface Terms extends Omit<LossTerms, 'mean'> {
  /** Of each field. */
  means: number[];
}

/** One for each field, and none where that is free. */
export type Constraints = readonly (Constraint | undefined)[];

export function constraintsOf(
  problem: Problem,
  { multiplier, penalty, boundaryWeight }: TrainingSettings,
): Constraints {
  return reduce(problem).fields.map(({ mass }) =>
    mass === undefined ? undefined : { mass, multiplier, penalty, boundaryWeight },
  );
}

/** How far each mean is from its mass. */
export function violationsOf({ means }: Terms, constraints: Constraints): number[] {
  return constraints.map((constraint, field) => (constraint ? means[field] - constraint.mass : 0));
}

export function constraintLoss({ means }: Terms, constraints: Constraints): number {
  return constraints.reduce((sum, each, field) => sum + (each ? massLoss({ mean: means[field] }, each) : 0), 0);
}

export function lagrangian(terms: Terms, constraints: Constraints): number {
  return terms.energy + constraintLoss(terms, constraints) + (constraints[0]?.boundaryWeight ?? 0) * terms.boundary;
}

/** In the user's units: of the conserved field that is furthest from its mass. */
export function massErrorOf(problem: Problem, means: readonly number[]): number {
  return reduce(problem)
    .fields.map(({ half, mass }, field) => (mass === undefined ? 0 : half * (means[field] - mass)))
    .reduce((worst, each) => (Math.abs(worst) >= Math.abs(each) ? worst : each));
}
