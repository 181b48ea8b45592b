// From a campaign back to what repeats it.

import type { Campaign } from '../model/catalog.ts';
import { ConflictError } from '../model/errors.ts';
import { type ProblemJson, problemFrom } from '../model/problem-json.ts';
import { isSearch, type Scope, searchWords } from '../model/sweep.ts';
import type { CampaignInput, StartEntry } from './campaign-schema.ts';
import { keysOf } from './problem-keys.ts';

/** The keys that state a problem, or with a `scope`, the whole sweep. */
export function problemKeys(
  problem: ProblemJson,
  { startingLengths }: Campaign['settings'],
  scope?: Scope,
): CampaignInput {
  return { ...keysOf(problemFrom(problem), scope), ...(problem.cell && { lengths: startingLengths }) };
}

/** An import's file explores its problem, since no file holds its field. */
export function campaignFile({ name, problem, scope, seed, settings }: Campaign): CampaignInput {
  if (isSearch(scope))
    throw new ConflictError(`No campaign file repeats a search. Run: ritzscape ${searchWords(scope, seed)}`);
  const { runsEach, untilUnseen, minRuns } = scope;
  if (runsEach === 0) return problemKeys(problem, settings, scope);
  const { startingLengths: _, ...rest } = settings;
  return {
    name,
    ...problemKeys(problem, settings, scope),
    runs: runsEach,
    untilUnseen,
    minRuns,
    starts: scope.starts ?? 'random',
    ...(scope.hopsEach && { deepenRuns: scope.hopsEach }),
    ...(scope.goal && { connect: true }),
    // The files are named, so that the command reads them again or says that they are missing.
    ...(scope.ownStarts && { start: scope.ownStarts.map(({ name, source }) => (source as StartEntry) ?? name) }),
    seed,
    ...rest,
  };
}
