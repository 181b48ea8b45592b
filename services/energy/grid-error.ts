// How far a grid leaves a state's energy from the exact one, as a share of the reduced energy.

import { isDeepStrictEqual } from 'node:util';
import { resample } from '../field/series.ts';
import { samplesPerWidth, wantedAccuracy } from '../functional/grid.ts';
import { reduce, sizeOfEnergy } from '../functional/reduced.ts';
import { quartic } from '../functional/well.ts';
import { fastSize } from '../model/grid.ts';
import type { Problem, ReducedField } from '../model/problem.ts';
import { allocate } from '../native/vectors.ts';
import { energyOn } from './choose.ts';

/** Enough to hold most of what the grid folds back. */
const OVERSAMPLING = 1.25;

/** Whether a flat interface is exactly a tanh, so that `expectedGridError` is a bound and not only a guide. */
export function hasTanhInterfaces(problem: Problem): boolean {
  const { gradientCoefficient, well } = reduce(problem);
  // A width that the user gave says nothing of how well a grid holds the true one.
  return gradientCoefficient !== undefined && !problem.energy.scales?.width && isDeepStrictEqual(well, quartic());
}

/**
 * The worst case for a flat interface at r samples for each width. The exponent is set by the poles of tanh; the
 * factor is fitted to measurements from r = 0.64 to 1.92.
 */
export function interfaceError(r: number): number {
  return 190 * r ** 3 * Math.exp(-Math.SQRT2 * Math.PI ** 2 * r);
}

/** Without looking at the field. */
export function expectedGridError(problem: Problem, shape: readonly number[]): number {
  const error = interfaceError(samplesPerWidth(problem, shape));
  return hasTanhInterfaces(problem) ? error : Math.max(error, wantedAccuracy(problem));
}

/**
 * For a stationary field with this reduced energy: how the energy changes on a finer grid, plus what the residual
 * there could still gain. That residual lies in the new, stiff waves, where the symbol is most of the Hessian.
 */
export function measuredGridError(
  problem: Problem,
  field: ReducedField,
  energy: number,
  flat: readonly boolean[] = [],
): number {
  const shape = field.shape.map((side, axis) => (flat[axis] ? side : fastSize(OVERSAMPLING * side)));
  const finer = resample(field, shape);
  const grid = energyOn(problem, finer);
  const residual = allocate(grid.space.origin.length);
  const change = grid.integral(grid.evaluate(grid.space.origin, residual)) - energy;
  return (Math.abs(change) + grid.gainFrom(residual)) / sizeOfEnergy(problem, energy);
}
