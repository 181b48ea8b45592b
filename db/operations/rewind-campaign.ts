// Searches are planned from what the random starts found, and take the indexes, and so the seeds, that follow theirs.
// A campaign that searches and gets more random starts therefore takes the later runs back, and plans them anew.
import { and, desc, eq, gte, inArray, sql } from 'drizzle-orm';
import { FRESH_ORIGINS, type Origin } from '../../services/model/start.ts';
import type { Queries } from '../database.ts';
import { campaignStates, campaigns, runs, waves } from '../schema.ts';
import { readUnwritten } from './read-unwritten.ts';
import { releaseStates } from './release-states.ts';

/** Hops stay too, or an extension could lose the lowest state that is known. */
const KEPT: readonly Origin[] = [...FRESH_ORIGINS, 'hop'];

/** The index after the last run that stays, if others follow it. */
async function firstGuidedRun(queries: Queries, campaignId: string): Promise<number | undefined> {
  const unwritten = (await readUnwritten(queries, campaignId)).entries();
  if (unwritten.some(({ start }) => KEPT.includes(start.kind))) return undefined;
  const [last] = await queries
    .select({ index: runs.index, total: campaigns.total })
    .from(runs)
    .innerJoin(campaigns, eq(campaigns.id, runs.campaignId))
    .where(and(eq(runs.campaignId, campaignId), inArray(runs.origin, KEPT)))
    .orderBy(desc(runs.index))
    .limit(1);
  return last && last.index + 1 < last.total ? last.index + 1 : undefined;
}

async function takeBackCounts(queries: Queries, campaignId: string, first: number): Promise<void> {
  const guided = sql`(select * from ${runs} where campaign_id = ${campaignId} and index >= ${first}::int) as guided`;
  await queries.execute(sql`
    update ${campaignStates} set hits = hits - taken.ends, guided_hits = guided_hits - taken.ends, visits = visits - taken.passes
    from (
      select id, count(*) filter (where is_end) as ends, count(*) filter (where not is_end) as passes from (
        select state_id as id, true as is_end from ${guided}
        union all select unnest(saddles), false from ${guided}) as stops
      group by id) as taken
    where campaign_id = ${campaignId} and state_id = taken.id`);
  // The runs that take these indexes begin at a later step, so that a late result for one of these changes nothing.
  await queries.execute(sql`
    update ${campaigns} set total = ${first}::int, first_step = greatest(first_step, taken.step, 0) + 1,
      converged = converged - taken.reached, unconverged = unconverged - taken.short, failed = failed - taken.lost
    from (
      select max(step) as step, count(*) filter (where status = 'converged') as reached,
        count(*) filter (where status = 'unconverged') as short, count(*) filter (where status = 'failed') as lost
      from ${guided}) as taken
    where id = ${campaignId}`);
}

/** Leaves a campaign as it was when its random starts had ended. Call in a transaction, while it is not active. */
export async function rewindCampaign(queries: Queries, campaignId: string): Promise<void> {
  const first = await firstGuidedRun(queries, campaignId);
  if (first === undefined) return;
  await takeBackCounts(queries, campaignId, first);
  await queries.delete(waves).where(eq(waves.campaignId, campaignId));
  await queries.delete(runs).where(and(eq(runs.campaignId, campaignId), gte(runs.index, first)));
  // The states that only those runs had reached go with them.
  await releaseStates(queries, campaignId, gte(campaignStates.firstRun, first));
}

/** The step at which a campaign's new runs begin. */
export async function readFirstStep(queries: Queries, campaignId: string): Promise<number> {
  const [campaign] = await queries
    .select({ firstStep: campaigns.firstStep })
    .from(campaigns)
    .where(eq(campaigns.id, campaignId));
  return campaign?.firstStep ?? 0;
}
