import { and, desc, eq, exists, lt, type SQL, type SQLWrapper, sql } from 'drizzle-orm';
import type { Campaign } from '../../services/model/catalog.ts';
import { MAX_SWEEP_POINTS } from '../../services/model/sweep.ts';
import { type Page, positionAfter, readPage } from '../../services/wire/pages.ts';
import type { CampaignFilter } from '../../services/wire/service.ts';
import type { Queries } from '../database.ts';
import { campaignStates, campaigns, problems, runs } from '../schema.ts';

export type StoredCampaign = Omit<Campaign, 'active' | 'waitingForWorkers' | 'secondsLeft'>;

/** A status that is only ever stored. */
export const DELETING: SQL = sql`'deleting'`;

/** A campaign is gone, to every reader, from the moment its deletion begins. */
export const isListed: SQL = sql`${campaigns.status} <> ${DELETING}`;

/** Newest first. */
export function readCampaigns(
  queries: Queries,
  filter: CampaignFilter & { id?: string },
): Promise<Page<StoredCampaign>> {
  const after = positionAfter(filter);
  // A sweep's first runs go once round its problems.
  const firstRunsOf = (problemId: string): SQLWrapper =>
    queries
      .select()
      .from(runs)
      .where(and(eq(runs.campaignId, campaigns.id), lt(runs.index, MAX_SWEEP_POINTS), eq(runs.problemId, problemId)));
  const read = async (limit: number): Promise<StoredCampaign[]> => {
    const rows = await queries
      .select({
        campaign: campaigns,
        problem: problems.definition,
        stateCount: sql<number>`(select count(*)::int from ${campaignStates} where ${campaignStates.campaignId} = ${campaigns.id})`,
      })
      .from(campaigns)
      .innerJoin(problems, eq(problems.id, campaigns.problemId))
      .where(
        and(
          isListed,
          filter.id === undefined ? undefined : eq(campaigns.id, filter.id),
          filter.problemId ? exists(firstRunsOf(filter.problemId)) : undefined,
          filter.status ? eq(campaigns.status, filter.status) : undefined,
          after &&
            sql`(extract(epoch from ${campaigns.createdAt}) * 1000, ${campaigns.id}) < (${after[0]}::numeric, ${after[1]})`,
        ),
      )
      .orderBy(desc(campaigns.createdAt), desc(campaigns.id))
      .limit(limit);
    return rows.map(({ campaign, problem, stateCount }) => {
      const { total, converged, unconverged, failed, createdAt, finishedAt, firstStep: _, version, ...rest } = campaign;
      const times = { createdAt: createdAt.toISOString(), finishedAt: finishedAt?.toISOString() };
      return {
        ...rest,
        ...(version && { version }),
        problem,
        runs: { total, converged, unconverged, failed },
        stateCount,
        ...times,
      };
    });
  };
  return readPage(filter, read, ({ createdAt, id }) => [Date.parse(createdAt), id]);
}
