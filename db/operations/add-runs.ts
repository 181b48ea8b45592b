import { and, eq, sql } from 'drizzle-orm';
import type { Origin } from '../../services/model/catalog.ts';
import type { Field } from '../../services/model/problem.ts';
import type { PlannedSearch } from '../../services/model/search-record.ts';
import { encodePacket } from '../../services/wire/packet.ts';
import type { Queries } from '../database.ts';
import { campaigns, imports, runs } from '../schema.ts';

export interface Continuation {
  sourceStateId: string;
  /** True to start from that state with its phases exchanged; otherwise null. */
  sourceNegated: boolean | null;
  problemId: string;
}

/** Counts more runs into the campaign, and returns the index of the first. */
async function reserve(
  queries: Queries,
  campaignId: string,
  count: number,
): Promise<{ first: number; problemId: string }> {
  const [{ total, problemId }] = await queries
    .update(campaigns)
    .set({ total: sql`${campaigns.total} + ${count}` })
    .where(eq(campaigns.id, campaignId))
    .returning({ total: campaigns.total, problemId: campaigns.problemId });
  return { first: total - count, problemId };
}

/** The problems take turns, so that a sweep fills in evenly. */
export async function addRandomRuns(
  queries: Queries,
  campaignId: string,
  owed: { problemId: string; count: number }[],
): Promise<void> {
  const { first } = await reserve(
    queries,
    campaignId,
    owed.reduce((total, { count }) => total + count, 0),
  );
  await queries.execute(sql`
    insert into ${runs} (campaign_id, index, problem_id)
    select ${campaignId}, ${first}::int - 1 + row_number() over (order by turn, place), item ->> 'problemId'
    from jsonb_array_elements(${JSON.stringify(owed)}::text::jsonb) with ordinality as owed (item, place),
      generate_series(1, (item ->> 'count')::int) as turn`);
}

/** Runs that start from the catalog's own states. */
export async function addGuidedRuns(
  queries: Queries,
  campaignId: string,
  origin: Extract<Origin, 'continued' | 'searched'>,
  guided: readonly (Continuation | (PlannedSearch & { problemId: string }))[],
): Promise<void> {
  const { first } = await reserve(queries, campaignId, guided.length);
  const rows = guided.map((each, place) => ({
    ...each,
    campaignId,
    index: first + place,
    origin,
    stage: 'relax' as const,
  }));
  // One statement can carry only so many parameters.
  while (rows.length > 0) await queries.insert(runs).values(rows.splice(0, 1000));
}

export async function addImportedRun(
  queries: Queries,
  campaignId: string,
  field: Field,
  warnings: string[],
): Promise<void> {
  const { first, problemId } = await reserve(queries, campaignId, 1);
  await queries.insert(runs).values({
    campaignId,
    index: first,
    problemId,
    origin: 'imported',
    stage: 'relax',
    warnings: warnings.length > 0 ? warnings : null,
  });
  await queries.insert(imports).values({ campaignId, field: encodePacket(field) });
}

export function readContinuations(queries: Queries, campaignId: string): Promise<Continuation[]> {
  return queries
    .select({
      sourceStateId: sql<string>`${runs.sourceStateId}`,
      sourceNegated: runs.sourceNegated,
      problemId: runs.problemId,
    })
    .from(runs)
    .where(and(eq(runs.campaignId, campaignId), eq(runs.origin, 'continued')));
}
