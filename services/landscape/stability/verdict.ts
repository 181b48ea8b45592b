// From eigenvalues to a verdict on stability.

import type { Energy } from '../../energy/energy.ts';
import { spaceOf } from '../../energy/space.ts';
import { levelsOf } from '../../energy/uniform.ts';
import { defaultTolerance, reduce, sizeOfEnergy, unitsOf } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import { MANY_MODES } from '../../model/choices.ts';
import type { Certificate } from '../../model/outcomes.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { strengthOf } from '../descent/faint.ts';
import { type HessianSpectrum, hessianSpectrum, uniformEigenvalues } from './spectrum.ts';

const FEW_MODES = 4;
/** A uniform state's eigenvalues are exact, but a bifurcation's place is known only this well. */
const UNIFORM_NOISE = 1e-9;

/** Below this eigenvalue, an interface can move by its own width within the tolerance of a run. */
export function softLimit(problem: Problem, energy: number): number {
  return (4 * defaultTolerance(problem)) / Math.sqrt(sizeOfEnergy(problem, energy) / volumeOf(problem));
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

/** The low end of a stationary field's spectrum, reduced. */
export interface Evidence {
  eigenvalues: ArrayLike<number>;
  /** Eigenvalues within this of zero have no sign. */
  noise: number;
  /** Whether a finer grid might give one of those a sign. */
  isCloseCall?: boolean;
  /** Set if there can be no verdict. */
  doubt?: string;
}

/** A ring of phases is one state, so a turn along it is left out, as a pattern's shifts are. */
export function uniformEvidence(problem: Problem, field: ReducedField): Evidence {
  const eigenvalues = uniformEigenvalues(problem, field.shape, levelsOf(problem, field));
  const noise = UNIFORM_NOISE;
  if (!reduce(problem).general) return { eigenvalues, noise };
  let turns = spaceOf(problem, field).nullModes().length;
  return { eigenvalues: eigenvalues.filter((value) => Math.abs(value) > noise || turns-- <= 0), noise };
}

/**
 * A few modes at the energy's origin, and more if none of those is clearly stable. `total` is the reduced energy of its
 * box, and `samples` the fewest that the grid has for each width.
 */
export function gatherEvidence(
  energy: Energy,
  total: number,
  gridError: number,
  samples: number,
  leastNoise: number = 0,
): Evidence {
  const random = new Random(0, 'certify');
  let spectrum = hessianSpectrum(energy, FEW_MODES, random);
  const share = strengthOf(energy.space.field) ** 2;
  const soft = share * Math.max(softLimit(energy.problem, total), leastNoise);
  const gridNoise = gridNoiseOf(share * gridError, samples, spectrum);
  const noise = Math.max(soft, gridNoise);
  if (spectrum.values[FEW_MODES - 1] <= noise) spectrum = hessianSpectrum(energy, MANY_MODES, random);
  const { values, outcome, steps } = spectrum;
  // Ritz values only bound eigenvalues from above, so an unfinished solve cannot vouch for a minimizer.
  const isInconclusive = outcome !== 'converged' && values[0] >= -noise;
  return {
    ...{
      eigenvalues: values,
      noise,
      isCloseCall: gridNoise > soft && values.some((value) => Math.abs(value) <= noise),
    },
    doubt: isInconclusive ? `the lowest eigenvalues did not settle in ${steps} steps.` : undefined,
  };
}

/** From reduced eigenvalues, ascending, to the user's units. */
export function verdictOf(
  problem: Problem,
  { eigenvalues: lowest, noise }: Evidence,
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
