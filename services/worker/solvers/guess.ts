import { limitsOf } from '../../landscape/descent/limits.ts';
import { growCrystal } from '../../landscape/guesses/crystals/own-cell.ts';
import { relaxGuess } from '../../landscape/guesses/in-box.ts';
import { describeGuess } from '../../model/describe-guess.ts';
import type { Guess } from '../../model/guess.ts';
import type { Job } from '../../model/jobs.ts';
import { conclude, type landingInBox } from './conclude.ts';
import type { Work } from './solver.ts';

function withoutRoom(guess: Guess): Work {
  const reason = `this box has no room for its guess, ${describeGuess(guess)}. To do without guesses, use --starts random.`;
  return { outcome: { kind: 'failed', reason }, refineSteps: 0 };
}

export async function guessInBox(job: Job, guess: Guess): Promise<Work> {
  const refined = await relaxGuess(job, guess);
  return refined ? conclude(job, refined) : withoutRoom(guess);
}

export async function guessInCell(job: Job, guess: Guess, landingOf: typeof landingInBox): Promise<Work> {
  const refined = await growCrystal(job.problem, guess, limitsOf(job));
  return refined ? conclude(job, refined, landingOf) : withoutRoom(guess);
}
