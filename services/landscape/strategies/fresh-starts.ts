import type { Guess } from '../../model/guess.ts';
import type { PlannedRuns } from '../../model/start.ts';
import { guessesFor } from '../guesses/plan.ts';
import { nextBatchSize } from '../survey/coverage.ts';
import type { Strategy } from './strategy.ts';

/** Guesses take a problem's third run, its sixth and so on, so most runs are random, and a campaign is a longer one's beginning. */
const GUESS_EVERY = 3;

function turnsOf(guesses: readonly Guess[], started: number, count: number): Pick<PlannedRuns, 'except'> {
  const turns = guesses
    .map((guess, rank) => [GUESS_EVERY * (rank + 1) - 1 - started, { kind: 'guess', guess }] as const)
    .filter(([turn]) => turn >= 0 && turn < count);
  return turns.length > 0 ? { except: Object.fromEntries(turns) } : {};
}

/** The random starts and the guesses that each problem is still owed. */
export const freshStarts: Strategy = async ({ problems, scope, settings, tallies }) =>
  (await tallies()).flatMap((tally, place): PlannedRuns[] => {
    const { id: problemId, problem } = problems[place];
    const count = nextBatchSize(scope, tally);
    if (count === 0) return [];
    const guesses = scope.starts === 'mixed' ? guessesFor(problem, settings) : [];
    return [{ problemId, start: { kind: 'random' }, count, ...turnsOf(guesses, tally.started, count) }];
  });
