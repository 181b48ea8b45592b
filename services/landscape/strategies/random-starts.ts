import { nextBatchSize } from '../survey/coverage.ts';
import type { Strategy } from './strategy.ts';

/** The random starts that each problem is still owed. */
export const randomStarts: Strategy = async ({ problems, scope, tallies }) =>
  (await tallies()).flatMap((tally, place) => {
    const count = nextBatchSize(scope, tally);
    return count > 0 ? [{ problemId: problems[place].id, start: { kind: 'random' }, count }] : [];
  });
