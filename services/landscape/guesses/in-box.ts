// A guess in a fixed box.

import type { Guess } from '../../model/guess.ts';
import type { Job } from '../../model/jobs.ts';
import type { ReducedField } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { gridFor } from '../../regimes/choose.ts';
import { limitsOf } from '../descent/limits.ts';
import type { Refinement } from '../descent/relax.ts';
import { familiesOf } from './families.ts';
import { finish, inWholeBox, sift, type Trial, trialOf } from './sift.ts';

type Run = Pick<Job, 'problem' | 'settings' | 'seed'>;

async function chosenFor(run: Run, guess: Guess): Promise<Trial | undefined> {
  const { problem, settings, seed } = run;
  const family = familiesOf(problem)[guess.kind];
  if (!family) return undefined;
  const sketches = await family.sketches(problem, guess, new Random(seed, 'guess'));
  return sketches.length > 0
    ? sift(problem, sketches, guess.rank, gridFor(problem, settings), limitsOf(run), family.glance)
    : undefined;
}

/** Where it comes to rest, unless nothing of its kind fits the box. */
export async function relaxGuess(run: Run, guess: Guess): Promise<Refinement | undefined> {
  const chosen = await chosenFor(run, guess);
  return chosen && finish(run.problem, chosen, gridFor(run.problem, run.settings), limitsOf(run));
}

/** The sketch that it goes on from, as it was drawn. No run keeps that, so it is chosen again. */
export async function firstFieldOf(run: Run, guess: Guess, shape: number[]): Promise<ReducedField | undefined> {
  const chosen = await chosenFor(run, guess);
  return chosen && inWholeBox(run.problem, trialOf(run.problem, chosen.sketch, shape), shape);
}
