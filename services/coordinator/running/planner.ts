import { isDeepStrictEqual } from 'node:util';
import type { Database, Queries } from '../../../db/database.ts';
import { addRuns } from '../../../db/operations/add-runs.ts';
import { finishCampaign, lockCampaign, rescopeCampaign } from '../../../db/operations/change-campaign.ts';
import { countStarts, readFirstPending } from '../../../db/operations/count-starts.ts';
import { problemIdOf, problemsWithIds } from '../../../db/operations/create-campaign.ts';
import { readFollowRuns } from '../../../db/operations/keep-points.ts';
import { noteDeadEnds, readSearchRecord } from '../../../db/operations/keep-searches.ts';
import { holdSources } from '../../../db/operations/keep-sources.ts';
import { readCampaigns, type StoredCampaign } from '../../../db/operations/read-campaigns.ts';
import { readLowestIds } from '../../../db/operations/read-lowest.ts';
import { readGallery } from '../../../db/operations/read-overviews.ts';
import { readStateField } from '../../../db/operations/read-states.ts';
import { readStarts } from '../../../db/operations/read-work.ts';
import { rewindCampaign } from '../../../db/operations/rewind-campaign.ts';
import { sweepPieces } from '../../../db/stored-field.ts';
import type { Extension } from '../../input/campaign-schema.ts';
import { extendedScope } from '../../input/plan-campaign.ts';
import { freshStarts } from '../../landscape/strategies/fresh-starts.ts';
import { nextWave } from '../../landscape/strategies/next-wave.ts';
import type { CampaignRecord } from '../../landscape/strategies/strategy.ts';
import { estimateCoverage, type Tally } from '../../landscape/survey/coverage.ts';
import type { Coverage } from '../../model/findings.ts';
import type { Field } from '../../model/problem.ts';
import { jsonOf, problemFrom } from '../../model/problem-json.ts';

/** With `below`, its tallies count only the runs of a lower index. */
function recordOf(
  queries: Queries,
  { id, problem, scope, settings, seed }: StoredCampaign,
  below?: number,
): CampaignRecord {
  const problems = problemsWithIds(problemFrom(problem), scope);
  const problemIds = problems.map((each) => each.id);
  return {
    ...{ id, scope, settings, seed, problems, idOf: problemIdOf },
    async tallies(): Promise<Tally[]> {
      const counts = await countStarts(queries, id, below);
      return problemIds.map((each) => counts.get(each) ?? { started: 0, basins: [] });
    },
    states: async () => new Map((await readGallery(queries, id)).map((group) => [group.id, group.states])),
    lowest: (count) => readLowestIds(queries, problemIds, 'certified', count),
    starts: (kind) => readStarts(queries, id, kind),
    searches: (problemId) => readSearchRecord(queries, id, problemId),
    followed: () => readFollowRuns(queries, id),
    fieldOf: async (stateId) => (await readStateField(queries, stateId)) as Field,
  };
}

/** Counts only the runs before the first that is still pending, since those that end soonest are no fair sample. */
export async function coverageOf(queries: Queries, campaign: StoredCampaign): Promise<Coverage[]> {
  const { problems, tallies } = recordOf(queries, campaign, await readFirstPending(queries, campaign.id));
  return (await tallies()).map(({ basins }, place) => ({
    ...{ problemId: problems[place].id, problem: jsonOf(problems[place].problem) },
    ...estimateCoverage(basins),
  }));
}

async function readCampaign(queries: Queries, id: string): Promise<StoredCampaign | undefined> {
  return (await readCampaigns(queries, { id })).items[0];
}

/**
 * Plans are made outside any transaction, since reading a large campaign would hold up all other work. So this writes
 * one only if the campaign is still as it was planned from, and says whether it did.
 */
function writeIfUnchanged(
  database: Database,
  before: StoredCampaign,
  essentials: (campaign: StoredCampaign) => unknown,
  work: (queries: Queries) => Promise<void>,
): Promise<boolean> {
  return database.write(async (queries) => {
    await lockCampaign(queries, before.id);
    const now = await readCampaign(queries, before.id);
    if (!now || !isDeepStrictEqual(essentials(now), essentials(before))) return false;
    await work(queries);
    return true;
  });
}

/** For a campaign of random starts that this transaction has made. */
export async function planFirstRuns(queries: Queries, id: string): Promise<void> {
  await addRuns(queries, id, await freshStarts(recordOf(queries, (await readCampaign(queries, id)) as StoredCampaign)));
}

/**
 * Once every run has ended, adds the next wave or finishes the campaign, and says whether it goes on.
 * Deciding only then keeps every strategy free of any run's speed.
 */
export async function planNextWave(database: Database, id: string): Promise<boolean> {
  const { longQueries = database.queries } = database;
  const campaign = await readCampaign(database.queries, id);
  if (campaign?.status !== 'running') return false;
  if ((await readFirstPending(database.queries, id)) !== undefined) return true;
  if (campaign.scope.goal) await database.write((queries) => noteDeadEnds(queries, id), 'long');
  const wave = await nextWave(recordOf(longQueries, campaign));
  const isWritten = await writeIfUnchanged(
    database,
    campaign,
    ({ status, scope, runs }) => [status, scope, runs],
    async (queries) => {
      if (wave.length === 0) return finishCampaign(queries, id);
      await holdSources(queries, id, wave, campaign.runs.total);
      await addRuns(queries, id, wave);
    },
  );
  // Large landings, and the fields that finer ones replaced, have left their pieces.
  if (wave.length === 0) await sweepPieces(database);
  return wave.length > 0 || !isWritten;
}

/** Whether the catalog has a stable state of any of the campaign's problems. */
export async function hasStableState(queries: Queries, campaign: StoredCampaign): Promise<boolean> {
  return (await recordOf(queries, campaign).lowest(1)).size > 0;
}

export async function extendCampaign(database: Database, id: string, extension: Extension): Promise<void> {
  for (let isWritten = false; !isWritten; ) {
    const campaign = await readCampaign(database.queries, id);
    if (!campaign) return;
    const record = recordOf(database.queries, campaign);
    const tallies = await record.tallies();
    const scope = extendedScope(campaign.scope, Math.max(...tallies.map(({ started }) => started)), extension);
    const wave = await freshStarts({ ...record, scope, tallies: async () => tallies });
    isWritten = await writeIfUnchanged(
      database,
      campaign,
      ({ runs }) => runs.total,
      async (queries) => {
        await rescopeCampaign(queries, id, scope);
        if (wave.length > 0 && scope.goal) await rewindCampaign(queries, id);
        // A stopping rule decides only once the runs that are under way have ended.
        if (!scope.untilUnseen) await addRuns(queries, id, wave);
      },
    );
  }
}
