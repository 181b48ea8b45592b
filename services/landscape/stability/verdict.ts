// From eigenvalues to a verdict on stability.

import { defaultTolerance, unitsOf } from '../../functional/reduced.ts';
import type { Certificate } from '../../model/outcomes.ts';
import { type Problem, volumeOf } from '../../model/problem.ts';
import type { HessianSpectrum } from './spectrum.ts';

export const FEW_MODES = 4;
export const MANY_MODES = 12;

/** Below this eigenvalue, an interface can move by its own width within the tolerance of a run. */
export function softLimit(problem: Problem, energy: number): number {
  return (4 * defaultTolerance(problem)) / Math.sqrt(energy / volumeOf(problem));
}

/** How far a grid with this error, and so many samples for each width, can move an eigenvalue. */
export function gridNoiseOf(
  gridError: number,
  samples: number,
  { translationNoise }: Pick<HessianSpectrum, 'translationNoise'>,
): number {
  // The most that a flat interface's sticking to the grid can add or take away.
  const pinning = gridError * (2 * Math.PI * samples) ** 2;
  return Math.max(1.5 * pinning, 2 * translationNoise);
}

/** Ritz values only bound eigenvalues from above, so an unfinished solve cannot vouch for a minimizer. */
export function isInconclusive({ outcome, values }: HessianSpectrum, noise: number): boolean {
  return outcome !== 'converged' && values[0] >= -noise;
}

/** From reduced eigenvalues, ascending, to the user's units. */
export function verdictOf(
  problem: Problem,
  lowest: ArrayLike<number>,
  noise: number,
): Omit<Certificate, 'gradientEnergy' | 'bulkEnergy' | 'chemicalPotential'> {
  const eigenvalues = Array.from(lowest);
  const morseIndex = eigenvalues.filter((value) => value < -noise).length;
  const softModes = eigenvalues.filter((value) => Math.abs(value) <= noise).length;
  const unit = unitsOf(problem).eigenvalue;
  return {
    stability: morseIndex > 0 ? 'saddle' : softModes > 0 ? 'marginal' : 'minimizer',
    morseIndex,
    morseIndexIsLowerBound: morseIndex === eigenvalues.length,
    softModes,
    eigenvalues: eigenvalues.slice(0, MANY_MODES).map((value) => unit * value),
    noise: unit * noise,
  };
}
