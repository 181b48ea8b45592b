import { energyOn } from '../../energy/choose.ts';
import type { Energy } from '../../energy/energy.ts';
import { interfaceError } from '../../energy/grid-error.ts';
import { largestSize } from '../../field/statistics.ts';
import { samplesPerWidth } from '../../functional/grid.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';
import { combine, copyOf, dot, type Vector } from '../../native/vectors.ts';
import { lowestEigenpairs, orthonormalize } from '../../optimize/lobpcg.ts';
import type { Limits, Refinement } from '../descent/relax.ts';
import { settledWithin, softNoise } from '../stability/spectrum.ts';
import { gridNoiseOf, softLimit } from '../stability/verdict.ts';

// Rough eigenvectors, good enough to steer by. Verdicts on stability use landscape/stability.

/** Of an eigenvalue, as a share of its size. */
const ACCURACY = 1e-3;
const FURTHER_STEPS = 30;
export const STEPS_AT_A_SADDLE = 60;

/** What every step of one search shares. */
export interface Searcher {
  problem: Problem;
  limits: Limits;
  random: Random;
}

export interface Mode {
  value: number;
  vector: Vector;
}

export interface Modes {
  values: number[];
  vectors: Vector[];
}

/** With float32 in its preconditioner. A pattern's is left as it is, since a quickened one could carry it over a ridge. */
export function steering(energy: Energy, slack: number = 0): Energy {
  return (!reduce(energy.problem).wave && energy.quickened?.(slack)) || energy;
}

/** Turns `guesses` towards the lowest modes that keep the mass, are no translations and lie outside `known`. */
export function turnModes(
  problem: Problem,
  field: ReducedField,
  guesses: Vector[],
  maxSteps: number,
  known: readonly Vector[] = [],
  accuracy: number = ACCURACY,
): Modes {
  const energy = energyOn(problem, field);
  const { space } = energy;
  const excluded = orthonormalize([...space.heldModes(), ...space.nullModes(), ...known.map(copyOf)], 1e-3);
  const options = { wanted: guesses.length, maxSteps, tolerance: settledWithin(problem, accuracy) };
  return lowestEigenpairs({ ...steering(energy).hessianAt(space.origin), excluded }, guesses, options);
}

export function randomModes(problem: Problem, field: ReducedField, count: number, random: Random): Vector[] {
  const energy = energyOn(problem, field);
  // It finds the interfaces, which the noise is drawn to.
  energy.hessianAt(energy.space.origin);
  return Array.from({ length: count }, () => softNoise(energy, energy.profile, random));
}

/** A clearly unstable mode of a stationary field, besides the `known` ones. Symmetry can hide one from any descent. */
export function furtherInstability({ problem, random }: Searcher, here: Refinement, known: Vector[]): Mode | undefined {
  const { field, energy } = here;
  const { values, vectors } = turnModes(problem, field, randomModes(problem, field, 1, random), FURTHER_STEPS, known);
  const samples = samplesPerWidth(problem, field.shape);
  const noise = Math.max(
    softLimit(problem, energy),
    gridNoiseOf(interfaceError(samples), samples, { translationNoise: 0 }),
  );
  return values[0] < -noise ? { value: values[0], vector: vectors[0] } : undefined;
}

/** Moves `u` along a direction, by `size` where it moves most. Returns the root mean square of the move. */
export function push(u: Vector, direction: Vector, size: number): number {
  const factor = size / largestSize(direction);
  combine([u], [u, direction], [1, factor]);
  return Math.abs(factor) * Math.sqrt(dot(direction, direction) / u.length);
}

/** A weak instability pulls so gently that the usual tolerance would stop a run where it was pushed to. */
export function toleranceAfter(moved: number, eigenvalue: number, tolerance: number): number {
  return Math.min(tolerance, Math.max((Math.abs(eigenvalue) * moved) / 10, 1e-10));
}
