import { and, between, eq, inArray, type SQL, sql } from 'drizzle-orm';
import { STARTS } from '../../services/model/start.ts';
import type { Database, Queries } from '../database.ts';
import { inRanges } from '../pieces.ts';
import { campaignStates, campaigns, runs, traces } from '../schema.ts';
import { lockCampaign } from './change-campaign.ts';
import { readExtent } from './read-unwritten.ts';

/** The runs will land on those saddles again, and be counted then. */
async function takeBackVisits(queries: Queries, campaignId: string, isFailed: SQL | undefined): Promise<void> {
  const isOwn = eq(campaignStates.campaignId, campaignId);
  await queries.execute(sql`
    update ${campaignStates} set visits = visits - passed.count
    from (select saddle, count(*) from ${runs}, unnest(saddles) as saddle where ${isFailed} group by saddle) as passed
    where ${isOwn} and state_id = passed.saddle`);
}

async function retryBetween(queries: Queries, campaignId: string, first: number, last: number): Promise<void> {
  await lockCampaign(queries, campaignId);
  const isFailed = and(
    eq(runs.campaignId, campaignId),
    between(runs.index, first, last),
    sql`${runs.status} = 'failed'`,
  );
  const [{ count }] = await queries.select({ count: sql<number>`count(*)::int` }).from(runs).where(isFailed);
  if (count === 0) return;
  await takeBackVisits(queries, campaignId, isFailed);
  const failedIndices = queries.select({ index: runs.index }).from(runs).where(isFailed);
  await queries
    .delete(traces)
    .where(
      and(
        eq(traces.campaignId, campaignId),
        between(traces.runIndex, first, last),
        inArray(traces.runIndex, failedIndices),
      ),
    );
  await queries
    .update(runs)
    .set({
      status: 'pending',
      stage: sql`${JSON.stringify(STARTS)}::text::jsonb -> ${runs.origin} ->> 'firstStage'`,
      step: sql`${runs.step} + 1`,
      ...{ reason: null, features: null, engine: null, network: null, input: null, energy: null, residual: null },
      ...{ saddles: [], refineSteps: 0, seconds: 0, finishedAt: null },
    })
    .where(isFailed);
  await queries
    .update(campaigns)
    .set({ failed: sql`${campaigns.failed} - ${count}`, status: 'running', finishedAt: null })
    .where(eq(campaigns.id, campaignId));
}

/**
 * Makes a campaign's failed runs pending from their first stage, and reopens it. Their step goes on counting, so that
 * a late result of an earlier try changes nothing. After a crash, those that it had not come to still count as failed.
 */
export async function retryFailedRuns(database: Database, campaignId: string): Promise<void> {
  const { rows } = await readExtent(database.queries, campaignId);
  await inRanges(rows, { least: 200, most: 2000 }, (first, last) =>
    database.write((queries) => retryBetween(queries, campaignId, first, last)),
  );
}
