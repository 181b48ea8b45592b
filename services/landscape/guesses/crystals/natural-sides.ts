import { isNearlyUniform } from '../../../energy/uniform.ts';
import type { Guess } from '../../../model/guess.ts';
import type { Problem } from '../../../model/problem.ts';
import { relaxSides } from '../../crystal/relax-cell.ts';
import { COARSE_RESIDUAL, COARSE_SAMPLES_PER_WIDTH } from '../../descent/from-rough.ts';
import type { Limits } from '../../descent/relax.ts';
import { eased, firstCrystal, withFreeCell } from './own-cell.ts';

const LIMITS: Limits = { tolerance: COARSE_RESIDUAL, maxSteps: 100, isPreliminary: true };

/** The sides that a crystal would choose if no box held it, unless it melts. The leading wave gives them only roughly. */
export async function naturalSides(problem: Problem, guess: Guess): Promise<number[] | undefined> {
  const free = withFreeCell(problem);
  const first = firstCrystal(free, guess, COARSE_SAMPLES_PER_WIDTH);
  if (!first) return undefined;
  const { field: start } = await eased(free, first, LIMITS);
  const { field, outcome } = await relaxSides(free, start, COARSE_SAMPLES_PER_WIDTH, LIMITS);
  const hasSurvived = outcome !== 'not-finite' && field.shape.length === start.shape.length && !isNearlyUniform(field);
  return hasSurvived ? field.lengths : undefined;
}
