import { and, asc, eq, lt, sql } from 'drizzle-orm';
import type { Queries } from '../database.ts';
import { runs } from '../schema.ts';

export interface StartCount {
  problemId: string;
  /** Null for the runs that have not ended on a state. */
  stateId: string | null;
  runs: number;
  /** Those of them in the later half of their problem's converged runs. */
  lateRuns: number;
}

/** A campaign's random starts, by where they ended. With `below`, only those of a lower index. */
export function countStarts(queries: Queries, campaignId: string, below?: number): Promise<StartCount[]> {
  const half = sql<number>`ntile(2) over (partition by ${runs.problemId}, ${runs.stateId} is null order by ${runs.index})`;
  const starts = queries
    .select({ problemId: runs.problemId, stateId: runs.stateId, half: half.as('half') })
    .from(runs)
    .where(
      and(
        eq(runs.campaignId, campaignId),
        eq(runs.origin, 'random'),
        below === undefined ? undefined : lt(runs.index, below),
      ),
    )
    .as('starts');
  return queries
    .select({
      problemId: starts.problemId,
      stateId: starts.stateId,
      runs: sql<number>`count(*)::int`,
      lateRuns: sql<number>`count(*) filter (where ${starts.half} = 2)::int`,
    })
    .from(starts)
    .groupBy(starts.problemId, starts.stateId)
    .orderBy(asc(starts.stateId));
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
