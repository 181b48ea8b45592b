import { frequencyAt } from '../../field/filter.ts';
import { sumOverAxes } from '../../field/indexing.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import { type Field, type Problem, wallsOf } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';
import { allocate, dot } from '../../native/vectors.ts';
import { type EigenResult, lowestEigenpairs } from '../../optimize/lobpcg.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';
import { type GridEnergy, gridEnergy } from '../energy/energy.ts';
import { translationsOf } from '../energy/translations.ts';

const SPARE_VECTORS = 2;
const MAX_STEPS = 200;

export interface HessianSpectrum extends EigenResult {
  /** The largest Rayleigh quotient of a translation. It would be zero but for the grid. */
  translationNoise: number;
}

/** White noise holds every mode, whatever its symmetry. The preconditioner draws out the soft ones. */
export function softNoise(
  hessian: Pick<SymmetricOperator, 'precondition'>,
  profile: Float64Array,
  random: Random,
  length: number = profile.length,
): Float64Array {
  const noise = allocate(length);
  for (let at = 0; at < profile.length; at++) noise[at] = (random.bits32() * 2 ** -32 - 0.5) * (profile[at] + 1e-3);
  for (let at = profile.length; at < length; at++) noise[at] = random.normal();
  hessian.precondition(noise);
  return noise;
}

/**
 * The lowest `wanted` eigenpairs of the Hessian on zero-mean perturbations, translations left out. An `energy` may have
 * more unknowns after the samples, and `u` then holds them all.
 */
export function hessianSpectrum(
  problem: Problem,
  field: Field,
  wanted: number,
  random: Random,
  energy: Pick<GridEnergy, 'hessianAt' | 'profile'> = gridEnergy(problem, field.shape),
  u: Float64Array = field.values,
): HessianSpectrum {
  const hessian = energy.hessianAt(u);
  const samples = field.values.length;
  const padded = (vector: Float64Array): Float64Array => {
    const whole = allocate(u.length);
    whole.set(vector);
    return whole;
  };
  const shifts = translationsOf(field).map((shift) => (samples < u.length ? padded(shift) : shift));
  const excluded = [allocate(u.length).fill(1 / Math.sqrt(samples), 0, samples), ...shifts];
  const image = allocate(u.length);
  const quotients = excluded.slice(1).map((translation) => {
    hessian.apply(translation, image);
    return Math.abs(dot(translation, image));
  });

  const starts = Array.from({ length: wanted + SPARE_VECTORS }, () =>
    softNoise(hessian, energy.profile, random, u.length),
  );
  const scale = reduce(problem).softness / 20;
  const result = lowestEigenpairs({ ...hessian, excluded }, starts, {
    wanted,
    maxSteps: MAX_STEPS,
    tolerance: (eigenvalue: number): number => 2e-4 * Math.max(Math.abs(eigenvalue), scale),
  });
  return { ...result, values: result.values.slice(0, wanted), translationNoise: Math.max(0, ...quotients) };
}

/** Every eigenvalue of the uniform state on a grid, ascending: S(k) + W''(m). */
export function uniformEigenvalues(problem: Problem, shape: number[]): Float64Array {
  const { symbol, well, mass } = reduce(problem);
  const grid = { shape, walls: wallsOf(problem) };
  const curvature = wellCurvature(well, mass);
  return sumOverAxes(
    shape,
    (axis, index) => ((2 * Math.PI * frequencyAt(grid, axis, index)) / problem.lengths[axis]) ** 2,
  )
    .subarray(1)
    .map((kSquared) => symbol(kSquared) + curvature)
    .sort();
}
