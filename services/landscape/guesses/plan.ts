import type { Guess } from '../../model/guess.ts';
import type { Problem } from '../../model/problem.ts';
import type { RunSettings } from '../../model/settings.ts';

const FAMILIES: readonly ((problem: Problem, settings: RunSettings) => Guess[])[] = [];

/** The most promising first. It runs on the coordinator's thread for each point of a sweep, so it must be cheap. */
export function guessesFor(problem: Problem, settings: RunSettings): Guess[] {
  return FAMILIES.flatMap((family) => family(problem, settings));
}
