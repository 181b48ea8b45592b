import type { Energy } from '../../energy/energy.ts';
import { frequencyAt } from '../../field/filter.ts';
import { sumOverAxes } from '../../field/indexing.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import { type Problem, wallsOf } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';
import { allocate, dot } from '../../native/vectors.ts';
import { type EigenResult, lowestEigenpairs } from '../../optimize/lobpcg.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';
import { strengthOf } from '../descent/faint.ts';

const SPARE_VECTORS = 2;
export const MAX_EIGEN_STEPS = 200;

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

/** An eigenvalue has settled when it is known to this share of its size, or of a size that suits the problem. */
export function settledWithin(problem: Problem, share: number, strength: number = 1): (eigenvalue: number) => number {
  return (eigenvalue) => share * Math.max(Math.abs(eigenvalue), (strength ** 4 * reduce(problem).softness) / 20);
}

/** The lowest `wanted` eigenpairs of the Hessian at the energy's origin, on changes that keep the mass and are no shifts. */
export function hessianSpectrum(energy: Energy, wanted: number, random: Random): HessianSpectrum {
  const { problem, space, profile } = energy;
  const { length } = space.origin;
  const hessian = energy.hessianAt(space.origin);
  const [shifts, image] = [space.nullModes(), allocate(length)];
  const quotients = shifts.map((shift) => {
    hessian.apply(shift, image);
    return Math.abs(dot(shift, image));
  });
  const starts = Array.from({ length: wanted + SPARE_VECTORS }, () => softNoise(hessian, profile, random, length));
  const tolerance = settledWithin(problem, 2e-4, strengthOf(space.field));
  const options = { wanted, maxSteps: MAX_EIGEN_STEPS, tolerance };
  const result = lowestEigenpairs({ ...hessian, excluded: [...space.heldModes(), ...shifts] }, starts, options);
  return { ...result, values: result.values.slice(0, wanted), translationNoise: Math.max(0, ...quotients) };
}

/** Every eigenvalue of the uniform state on a grid, ascending: S(k) + W''(m). */
export function uniformEigenvalues(problem: Problem, shape: number[]): Float64Array {
  const { symbol, well, mass } = reduce(problem);
  const grid = { shape, walls: wallsOf(problem) };
  const curvature = wellCurvature(well, mass);
  return sumOverAxes(
    shape,
    (axis, index) => ((2 * Math.PI * frequencyAt(grid, axis, index)) / problem.domain.lengths[axis]) ** 2,
  )
    .subarray(1)
    .map((kSquared) => symbol(kSquared) + curvature)
    .sort();
}
