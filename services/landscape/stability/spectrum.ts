import type { Energy } from '../../energy/energy.ts';
import { frequencyAt } from '../../field/filter.ts';
import { sumOverAxes } from '../../field/indexing.ts';
import { reduce } from '../../functional/reduced.ts';
import { wellCurvature } from '../../functional/well.ts';
import { type Problem, wallsOf } from '../../model/problem.ts';
import type { Random } from '../../model/random.ts';
import { allocate, dot, type Vector } from '../../native/vectors.ts';
import { type EigenOptions, type EigenResult, lowestEigenpairs, removeComponents } from '../../optimize/lobpcg.ts';
import type { SymmetricOperator } from '../../optimize/minres.ts';
import { type HuntResult, huntOverlooked } from '../../optimize/overlooked.ts';
import { strengthOf } from '../descent/faint.ts';

const SPARE_VECTORS = 2;
export const MAX_EIGEN_STEPS = 200;
/** It looks up to `margin` below the last eigenvalue wanted, as a share of it. After `most`, a plain solve takes over. */
const HUNT = { margin: 0.1, risk: 1e-3, steps: 400, most: 4 };

export interface HessianSpectrum extends EigenResult {
  /** The largest Rayleigh quotient of a translation. It would be zero but for the grid. */
  translationNoise: number;
}

function whiteNoise(length: number, random: Random): Vector {
  const noise = allocate(length);
  for (let at = 0; at < length; at++) noise[at] = random.bits32() * 2 ** -32 - 0.5;
  return noise;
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

/** Hunts for a mode that belongs among those wanted, and that the result lacks. */
function lookBeyond(
  hessian: SymmetricOperator,
  { values, vectors }: EigenResult,
  { wanted, tolerance }: EigenOptions,
  [held, shifts]: Vector[][],
  random: Random,
): HuntResult {
  const last = values[Math.min(wanted, values.length) - 1];
  const noise = whiteNoise(vectors[0].length, random);
  removeComponents(noise, held);
  const known = [...shifts, ...vectors].map((vector, at) => ({ vector, value: values[at - shifts.length] ?? 0 }));
  const level = last - HUNT.margin * Math.abs(last) - tolerance(last);
  return huntOverlooked(hessian, noise, { level, known, risk: HUNT.risk, maxSteps: HUNT.steps });
}

/**
 * The lowest `wanted` eigenpairs of the Hessian at the energy's origin, on changes that keep the mass and are no shifts.
 * The quick preconditioner's answer stands only if a hunt finds no mode that it lacks.
 */
export function hessianSpectrum(energy: Energy, wanted: number, random: Random): HessianSpectrum {
  const { problem, space, profile } = energy;
  const { length } = space.origin;
  const quick = (energy.quickened?.() ?? energy).hessianAt(space.origin);
  const [held, shifts, image] = [space.heldModes(), space.nullModes(), allocate(length)];
  const quotients = shifts.map((shift) => {
    quick.apply(shift, image);
    return Math.abs(dot(shift, image));
  });
  const tolerance = settledWithin(problem, 2e-4, strengthOf(space.field));
  const options = { wanted, maxSteps: MAX_EIGEN_STEPS, tolerance };
  const solve = (hessian: SymmetricOperator, starts: Vector[]): EigenResult =>
    lowestEigenpairs({ ...hessian, excluded: [...held, ...shifts] }, starts, options);
  const fresh = (hessian: SymmetricOperator): Vector[] =>
    Array.from({ length: wanted + SPARE_VECTORS }, () => softNoise(hessian, profile, random, length));

  let result = solve(quick, fresh(quick));
  for (let hunts = 1; quick.isPartial; hunts++) {
    const hunt =
      result.outcome === 'converged' ? lookBeyond(quick, result, options, [held, shifts], random) : undefined;
    if (hunt?.outcome === 'none') break;
    const found = hunt?.outcome === 'found' ? [hunt.direction] : [];
    if (found.length > 0 && hunts < HUNT.most) {
      result = solve(quick, [...result.vectors, ...found]);
      continue;
    }
    const plain = energy.hessianAt(space.origin);
    const again = solve(plain, [...found, ...fresh(plain)]);
    // Neither solve's modes may be lost, and only the one from fresh starts can vouch for them.
    result = { ...solve(plain, [...again.vectors, ...result.vectors]), outcome: again.outcome };
    break;
  }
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
