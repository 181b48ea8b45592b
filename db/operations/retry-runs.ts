import { and, eq, inArray, type SQL, sql } from 'drizzle-orm';
import { STARTS } from '../../services/model/start.ts';
import type { Queries } from '../database.ts';
import { campaignStates, campaigns, runs, traces } from '../schema.ts';
import { lockCampaign } from './change-campaign.ts';

/** The runs will land on those saddles again, and be counted then. */
async function takeBackVisits(queries: Queries, campaignId: string, isFailed: SQL | undefined): Promise<void> {
  const isOwn = eq(campaignStates.campaignId, campaignId);
  await queries.execute(sql`
    update ${campaignStates} set visits = visits - passed.count
    from (select saddle, count(*) from ${runs}, unnest(saddles) as saddle where ${isFailed} group by saddle) as passed
    where ${isOwn} and state_id = passed.saddle`);
}

/**
 * Makes a campaign's failed runs pending from their first stage, and reopens it. Their step goes on counting, so that
 * a late result of an earlier try changes nothing. Call in a transaction.
 */
export async function retryFailedRuns(queries: Queries, campaignId: string): Promise<void> {
  await lockCampaign(queries, campaignId);
  const isFailed = and(eq(runs.campaignId, campaignId), eq(runs.status, 'failed'));
  await takeBackVisits(queries, campaignId, isFailed);
  const failedIndices = queries.select({ index: runs.index }).from(runs).where(isFailed);
  await queries.delete(traces).where(and(eq(traces.campaignId, campaignId), inArray(traces.runIndex, failedIndices)));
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
    .set({ failed: 0, status: 'running', finishedAt: null })
    .where(eq(campaigns.id, campaignId));
}
