import { and, asc, eq, lt, sql } from 'drizzle-orm';
import type { Queries } from '../database.ts';
import { runs } from '../schema.ts';

export interface StartCount {
  problemId: string;
  /** Null for the runs that have not ended on a state. */
  stateId: string | null;
  runs: number;
}

/** A campaign's random starts, by where they ended. With `below`, only those of a lower index. */
export function countStarts(queries: Queries, campaignId: string, below?: number): Promise<StartCount[]> {
  return queries
    .select({ problemId: runs.problemId, stateId: runs.stateId, runs: sql<number>`count(*)::int` })
    .from(runs)
    .where(
      and(
        eq(runs.campaignId, campaignId),
        eq(runs.origin, 'random'),
        below === undefined ? undefined : lt(runs.index, below),
      ),
    )
    .groupBy(runs.problemId, runs.stateId)
    .orderBy(asc(runs.stateId));
}

export async function readFirstPending(queries: Queries, campaignId: string): Promise<number | undefined> {
  const [run] = await queries
    .select({ index: runs.index })
    .from(runs)
    .where(and(eq(runs.campaignId, campaignId), sql`${runs.status} = 'pending'`))
    .orderBy(asc(runs.index))
    .limit(1);
  return run?.index;
}
