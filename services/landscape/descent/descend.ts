import { energyOn } from '../../energy/choose.ts';
import type { Energy } from '../../energy/energy.ts';
import { largestSize } from '../../field/statistics.ts';
import type { Problem, ReducedField } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { allocate, combine } from '../../native/vectors.ts';
import { hessianSpectrum } from '../stability/spectrum.ts';
import { type Limits, type Refinement, relax } from './relax.ts';

/** The first push off a saddle changes u by at most this. A run that is still stuck pushes harder. */
const PUSH = 0.3;

export interface Descent extends Limits {
  seed: number;
  descents: number;
}

/**
 * The unknowns of a saddle, pushed along its most unstable mode to a side that the seed picks, and the tolerance to go on
 * with. The mode's largest sample counts as at least `leastSize` times its root mean square.
 */
export function pushedOff(
  energy: Energy,
  options: Descent,
  leastSize: number = 0,
): { values: Float64Array; tolerance: number } {
  const u = energy.space.origin;
  const random = new Random(options.seed, `descent ${options.descents}`);
  const { values: eigenvalues, vectors } = hessianSpectrum(energy, 1, random);
  const largest = largestSize(vectors[0].subarray(0, energy.profile.length));
  const push = Math.min(1, PUSH * (options.descents + 1)) / Math.max(largest, leastSize / Math.sqrt(u.length));
  const values = allocate(u.length);
  combine([values], [u, vectors[0]], [1, random.uniform() < 0.5 ? push : -push]);

  // A weak instability pulls so gently that the usual tolerance would stop right here.
  const pull = (Math.abs(eigenvalues[0]) * push) / Math.sqrt(values.length);
  return { values, tolerance: Math.min(options.tolerance, Math.max(pull / 10, 1e-10)) };
}

/** Leaves a saddle, and relaxes. */
export async function descend(problem: Problem, saddle: ReducedField, options: Descent): Promise<Refinement> {
  const energy = energyOn(problem, saddle);
  const { values, tolerance } = pushedOff(energy, options);
  return relax(energyOn(problem, energy.space.fieldAt(values)), { tolerance, maxSteps: options.maxSteps });
}
