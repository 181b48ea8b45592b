import { rangeOf } from '../../field/statistics.ts';
import type { Field, Problem } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { allocate, combine } from '../../native/vectors.ts';
import { hessianSpectrum } from '../stability/spectrum.ts';
import { type Refinement, refine } from './refine.ts';

/** The first push off a saddle changes u by at most this. A run that is still stuck pushes harder. */
const PUSH = 0.3;

/** Leaves a saddle along its most unstable mode, to a side that the seed picks, and goes downhill. */
export async function descend(
  problem: Problem,
  saddle: Field,
  options: { seed: number; descents: number; tolerance: number; maxSteps: number },
): Promise<Refinement> {
  const random = new Random(options.seed, `descent ${options.descents}`);
  const { values: eigenvalues, vectors } = hessianSpectrum(problem, saddle, 1, random);
  const { min, max } = rangeOf(vectors[0]);
  const push = Math.min(1, PUSH * (options.descents + 1)) / Math.max(max, -min);
  const values = allocate(saddle.values.length);
  combine([values], [saddle.values, vectors[0]], [1, random.uniform() < 0.5 ? push : -push]);
  // A weak instability pulls so gently that the usual tolerance would stop right here.
  const pull = (Math.abs(eigenvalues[0]) * push) / Math.sqrt(values.length);
  const tolerance = Math.min(options.tolerance, Math.max(pull / 10, 1e-10));
  return refine(problem, { ...saddle, values }, { tolerance, maxSteps: options.maxSteps });
}
