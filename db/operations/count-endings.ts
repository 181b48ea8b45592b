// Sums over converged runs, of which there may be millions.
import { and, between, eq, gt, isNotNull, type SQL, sql } from 'drizzle-orm';
import type { CampaignCharts, Provenance } from '../../services/model/overviews.ts';
import type { Queries } from '../database.ts';
import { inRanges } from '../pieces.ts';
import { campaignStates, campaigns, runs } from '../schema.ts';
import { RUNS_READ_AT_ONCE } from './count-starts.ts';
import { isListed } from './read-campaigns.ts';
import { readExtent } from './read-unwritten.ts';

const count = sql<number>`count(*)::int`;

/** Adds up the `runs` of rows that are otherwise the same. */
function addTo<Row extends { runs: number }>(sums: Map<string, Row>, rows: readonly Row[]): void {
  for (const row of rows) {
    const key = JSON.stringify({ ...row, runs: 0 });
    sums.set(key, { ...row, runs: row.runs + (sums.get(key)?.runs ?? 0) });
  }
}

/** Has `read` count the campaign's runs, a stretch at a time. */
async function countInRanges<Row extends { runs: number }>(
  queries: Queries,
  campaignId: string,
  read: (isInRange: SQL | undefined) => Promise<Row[]>,
): Promise<Row[]> {
  const sums = new Map<string, Row>();
  await inRanges((await readExtent(queries, campaignId)).rows, RUNS_READ_AT_ONCE, async (first, last) => {
    addTo(sums, await read(and(eq(runs.campaignId, campaignId), between(runs.index, first, last))));
  });
  return [...sums.values()];
}

export function countFinds(queries: Queries, campaignId: string): Promise<CampaignCharts['finds']> {
  return countInRanges(queries, campaignId, (isInRange) =>
    queries
      .select({
        features: sql<string>`coalesce(${runs.features}, ${runs.origin})`,
        stateId: sql<string>`${runs.stateId}`,
        runs: count,
      })
      .from(runs)
      .where(and(isInRange, isNotNull(runs.stateId)))
      .groupBy(runs.features, runs.origin, runs.stateId),
  );
}

export async function sumSeconds(queries: Queries, campaignId: string): Promise<number> {
  const [sum] = await countInRanges(queries, campaignId, (isInRange) =>
    queries
      .select({ runs: sql<number>`coalesce(sum(${runs.seconds}), 0)::float8` })
      .from(runs)
      .where(isInRange),
  );
  return sum?.runs ?? 0;
}

/** The commonest first. */
export async function readOrientations(queries: Queries, stateId: string): Promise<Provenance['orientations']> {
  const read = (isAmong: SQL | undefined): Promise<Provenance['orientations']> =>
    queries
      .select({ name: sql<string>`${runs.orientation}`, runs: count })
      .from(runs)
      .where(and(eq(runs.stateId, stateId), isAmong))
      .groupBy(runs.orientation);
  const finders = await queries
    .select({ id: campaigns.id, hits: campaignStates.hits })
    .from(campaignStates)
    .innerJoin(campaigns, and(eq(campaigns.id, campaignStates.campaignId), isListed))
    .where(and(eq(campaignStates.stateId, stateId), gt(campaignStates.hits, 0)));
  const sums = new Map<string, Provenance['orientations'][number]>();
  for (const { id, hits } of finders)
    addTo(
      sums,
      await (hits > RUNS_READ_AT_ONCE.least ? countInRanges(queries, id, read) : read(eq(runs.campaignId, id))),
    );
  return [...sums.values()].sort((a, b) => b.runs - a.runs || (a.name < b.name ? -1 : 1));
}
