// States that a release stored without their fields' means and ranges.
import { and, asc, eq, gt, sql } from 'drizzle-orm';
import type { Extent } from '../../services/model/outcomes.ts';
import type { Queries } from '../database.ts';
import { states } from '../schema.ts';

const isUnmeasured = sql`${states.summary} -> 'extents' is null`;

/** In the order of their ids, from the one after this. */
export async function readUnmeasured(queries: Queries, afterId: string, limit: number): Promise<string[]> {
  const rows = await queries
    .select({ id: states.id })
    .from(states)
    .where(and(gt(states.id, afterId), isUnmeasured))
    .orderBy(asc(states.id))
    .limit(limit);
  return rows.map(({ id }) => id);
}

/** It changes nothing if a run has improved the state meanwhile. */
export async function keepExtents(queries: Queries, id: string, extents: Extent[]): Promise<void> {
  await queries
    .update(states)
    .set({ summary: sql`${states.summary} || ${JSON.stringify({ extents })}::text::jsonb` })
    .where(and(eq(states.id, id), isUnmeasured));
}
