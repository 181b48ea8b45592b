import { largestSize } from '../../field/statistics.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { allocate, combine } from '../../native/vectors.ts';
import { type GridEnergy, gridEnergy } from '../energy/energy.ts';
import { hessianSpectrum } from '../stability/spectrum.ts';
import { type Limits, type Refinement, refine } from './refine.ts';

/** The first push off a saddle changes u by at most this. A run that is still stuck pushes harder. */
const PUSH = 0.3;

export interface Descent extends Limits {
  seed: number;
  descents: number;
}

/** The unknowns `u` of a saddle, pushed along its most unstable mode to a side that the seed picks, and the tolerance to go on with. */
export function pushedOff(
  problem: Problem,
  saddle: Field,
  options: Descent,
  energy: Pick<GridEnergy, 'hessianAt' | 'profile'> = gridEnergy(problem, saddle.shape),
  u: Float64Array = saddle.values,
): { values: Float64Array; tolerance: number } {
  const random = new Random(options.seed, `descent ${options.descents}`);
  const { values: eigenvalues, vectors } = hessianSpectrum(problem, saddle, 1, random, energy, u);
  const largest = largestSize(vectors[0].subarray(0, saddle.values.length));
  // A mode that mostly strains the cell may leave the samples almost as they are.
  const push =
    Math.min(1, PUSH * (options.descents + 1)) / Math.max(largest, (u === saddle.values ? 0 : 3) / Math.sqrt(u.length));
  const values = allocate(u.length);
  combine([values], [u, vectors[0]], [1, random.uniform() < 0.5 ? push : -push]);

  // A weak instability pulls so gently that the usual tolerance would stop right here.
  const pull = (Math.abs(eigenvalues[0]) * push) / Math.sqrt(values.length);
  return { values, tolerance: Math.min(options.tolerance, Math.max(pull / 10, 1e-10)) };
}

/** Leaves a saddle, and goes downhill. */
export async function descend(problem: Problem, saddle: Field, options: Descent): Promise<Refinement> {
  const { values, tolerance } = pushedOff(problem, saddle, options);
  return refine(problem, { ...saddle, values }, { tolerance, maxSteps: options.maxSteps });
}
