import { relaxGuess } from '../../landscape/guesses/in-box.ts';
import { describeGuess, type Guess } from '../../model/guess.ts';
import type { Job } from '../../model/jobs.ts';
import { conclude } from './conclude.ts';
import type { Work } from './solver.ts';

export async function guessInBox(job: Job, guess: Guess): Promise<Work> {
  const refined = await relaxGuess(job, guess);
  if (refined) return conclude(job, refined);
  const reason = `this box has no room for its guess, ${describeGuess(guess)}. To do without guesses, use --starts random.`;
  return { outcome: { kind: 'failed', reason }, refineSteps: 0 };
}
