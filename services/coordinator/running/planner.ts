import type { Queries } from '../../../db/database.ts';
import { addRuns } from '../../../db/operations/add-runs.ts';
import { finishCampaign, lockCampaign, rescopeCampaign } from '../../../db/operations/change-campaign.ts';
import { countStarts, readFirstPending } from '../../../db/operations/count-starts.ts';
import { problemIdOf } from '../../../db/operations/create-campaign.ts';
import { noteDeadEnds, readSearchRecord } from '../../../db/operations/keep-searches.ts';
import { readCampaigns, type StoredCampaign } from '../../../db/operations/read-campaigns.ts';
import { readGallery } from '../../../db/operations/read-overviews.ts';
import { readStateField } from '../../../db/operations/read-states.ts';
import { readStarts } from '../../../db/operations/read-work.ts';
import type { Extension } from '../../input/campaign-schema.ts';
import { extendedScope } from '../../input/plan-campaign.ts';
import { nextWave } from '../../landscape/strategies/next-wave.ts';
import { randomStarts } from '../../landscape/strategies/random-starts.ts';
import type { CampaignRecord } from '../../landscape/strategies/strategy.ts';
import { estimateCoverage, type Tally } from '../../landscape/survey/coverage.ts';
import type { Coverage } from '../../model/findings.ts';
import type { Field } from '../../model/problem.ts';
import { jsonOf, problemFrom } from '../../model/problem-json.ts';
import { problemsOf } from '../../model/sweep.ts';

/** With `below`, its tallies count only the runs of a lower index. */
function recordOf(queries: Queries, { id, problem, scope, settings }: StoredCampaign, below?: number): CampaignRecord {
  const problems = problemsOf(problemFrom(problem), scope).map((each) => ({ id: problemIdOf(each), problem: each }));
  return {
    ...{ id, scope, settings, problems },
    async tallies(): Promise<Tally[]> {
      const counts = await countStarts(queries, id, below);
      return problems.map((each) => {
        const own = counts.filter(({ problemId }) => problemId === each.id);
        const basins = own.flatMap(({ stateId, runs, lateRuns }) =>
          stateId ? [{ stateId, hits: runs, lateHits: lateRuns }] : [],
        );
        return { started: own.reduce((total, { runs }) => total + runs, 0), basins };
      });
    },
    states: async () => new Map((await readGallery(queries, id)).map((group) => [group.id, group.states])),
    starts: (kind) => readStarts(queries, id, kind),
    searches: (problemId) => readSearchRecord(queries, id, problemId),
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

/**
 * Once every run has ended, adds the next wave or finishes the campaign, and says whether it goes on.
 * Deciding only then keeps every strategy free of any run's speed.
 */
export async function planNextRuns(queries: Queries, id: string): Promise<boolean> {
  await lockCampaign(queries, id);
  const [campaign] = (await readCampaigns(queries, { id })).items;
  if (campaign?.status !== 'running') return false;
  if ((await readFirstPending(queries, id)) !== undefined) return true;
  if (campaign.scope.goal) await noteDeadEnds(queries, id);
  const wave = await nextWave(recordOf(queries, campaign));
  await (wave.length > 0 ? addRuns(queries, id, wave) : finishCampaign(queries, id));
  return wave.length > 0;
}

export async function extendCampaign(queries: Queries, campaign: StoredCampaign, extension: Extension): Promise<void> {
  await lockCampaign(queries, campaign.id);
  const record = recordOf(queries, campaign);
  const done = Math.max(...(await record.tallies()).map(({ started }) => started));
  const scope = extendedScope(campaign.scope, done, extension);
  await rescopeCampaign(queries, campaign.id, scope);
  if (!scope.untilUnseen) await addRuns(queries, campaign.id, await randomStarts({ ...record, scope }));
}
