import type { Queries } from '../../../db/database.ts';
import { addGuidedRuns, addRandomRuns, type Continuation, readContinuations } from '../../../db/operations/add-runs.ts';
import { finishCampaign, lockCampaign, rescopeCampaign } from '../../../db/operations/change-campaign.ts';
import { countStarts, readFirstPending, type StartCount } from '../../../db/operations/count-starts.ts';
import { problemIdOf } from '../../../db/operations/create-campaign.ts';
import { readCampaigns, type StoredCampaign } from '../../../db/operations/read-campaigns.ts';
import { readGallery } from '../../../db/operations/read-overviews.ts';
import { reduce } from '../../functional/reduced.ts';
import type { Extension } from '../../input/campaign-schema.ts';
import { extendedScope } from '../../input/plan-campaign.ts';
import { contendersOf } from '../../landscape/survey/contenders.ts';
import { estimateCoverage, nextBatchSize, type Tally } from '../../landscape/survey/coverage.ts';
import type { Coverage } from '../../model/findings.ts';
import { isSweep, neighboursOf, problemsOf } from '../../model/sweep.ts';

function talliesOf(
  { problem, scope }: StoredCampaign,
  counts: readonly StartCount[],
): (Tally & Pick<Coverage, 'problemId' | 'problem'>)[] {
  return problemsOf(problem, scope).map((each) => {
    const problemId = problemIdOf(each);
    const own = counts.filter((count) => count.problemId === problemId);
    const basins = own.flatMap(({ stateId, runs, lateRuns }) =>
      stateId ? [{ stateId, hits: runs, lateHits: lateRuns }] : [],
    );
    return { problemId, problem: each, started: own.reduce((total, { runs }) => total + runs, 0), basins };
  });
}

/** Counts only the runs before the first that is still pending, since those that end soonest are no fair sample. */
export async function coverageOf(queries: Queries, campaign: StoredCampaign): Promise<Coverage[]> {
  const counts = await countStarts(queries, campaign.id, await readFirstPending(queries, campaign.id));
  return talliesOf(campaign, counts).map(({ problemId, problem, basins }) => ({
    problemId,
    problem,
    ...estimateCoverage(basins),
  }));
}

async function addOwedStarts(queries: Queries, campaign: StoredCampaign): Promise<boolean> {
  const owed = talliesOf(campaign, await countStarts(queries, campaign.id))
    .map((tally) => ({ problemId: tally.problemId, count: nextBatchSize(campaign.scope, tally) }))
    .filter(({ count }) => count > 0);
  if (owed.length > 0) await addRandomRuns(queries, campaign.id, owed);
  return owed.length > 0;
}

/**
 * Carries each contending state to each neighbouring problem that it has not been carried to yet. A sweep keeps its box,
 * so the one symmetry that a neighbour can lack is the exchange of the phases; there, both copies are carried.
 */
async function addContinuations(queries: Queries, { id, problem, scope }: StoredCampaign): Promise<boolean> {
  if (!isSweep(scope) || scope.goal?.sourceCampaignId) return false;
  const nameOf = ({ sourceStateId, sourceNegated, problemId }: Continuation): string =>
    `${sourceStateId} ${sourceNegated} ${problemId}`;
  const tried = new Set((await readContinuations(queries, id)).map(nameOf));
  const found = new Map((await readGallery(queries, id)).map((group) => [group.id, group.states]));
  const problems = problemsOf(problem, scope);
  const problemIds = problems.map(problemIdOf);
  const copies = (from: number, to: number): (true | null)[] =>
    reduce(problems[from]).hasNegation && !reduce(problems[to]).hasNegation ? [null, true] : [null];
  const continuations = problemIds
    .flatMap((problemId, place) =>
      contendersOf(problem, found.get(problemId) ?? []).flatMap((state) =>
        neighboursOf(place, scope).flatMap((other) =>
          copies(place, other).map((sourceNegated) => ({
            sourceStateId: state.id,
            sourceNegated,
            problemId: problemIds[other],
          })),
        ),
      ),
    )
    .filter((continuation) => !tried.has(nameOf(continuation)));
  if (continuations.length > 0) await addGuidedRuns(queries, id, 'continued', continuations);
  return continuations.length > 0;
}

/**
 * Once every run has ended, adds the next batch or finishes the campaign, and says whether it goes on.
 * Deciding only then keeps the stopping rule and the continuations free of any run's speed.
 */
export async function planNextRuns(queries: Queries, id: string): Promise<boolean> {
  await lockCampaign(queries, id);
  const [campaign] = (await readCampaigns(queries, { id })).items;
  if (campaign?.status !== 'running') return false;
  if ((await readFirstPending(queries, id)) !== undefined) return true;
  if ((await addOwedStarts(queries, campaign)) || (await addContinuations(queries, campaign))) return true;
  // Only a search needs the numerics on the coordinator's own thread, and they are slow to load.
  if (campaign.scope.goal && (await (await import('./search-planner.ts')).addSearches(queries, campaign))) return true;
  await finishCampaign(queries, id);
  return false;
}

export async function extendCampaign(queries: Queries, campaign: StoredCampaign, extension: Extension): Promise<void> {
  await lockCampaign(queries, campaign.id);
  const done = Math.max(...talliesOf(campaign, await countStarts(queries, campaign.id)).map(({ started }) => started));
  const scope = extendedScope(campaign.scope, done, extension);
  await rescopeCampaign(queries, campaign.id, scope);
  if (!scope.untilUnseen) await addOwedStarts(queries, { ...campaign, scope });
}
