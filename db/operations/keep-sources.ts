// The states that runs set out from. Other campaigns may have found them.
import { and, asc, eq, inArray } from 'drizzle-orm';
import type { PlannedRuns } from '../../services/model/start.ts';
import { batchesOf } from '../batches.ts';
import type { Queries } from '../database.ts';
import { campaignStates, states } from '../schema.ts';

/** In the whole catalog, lowest first. A network is left out, since nothing is known of its stability. */
export function readLowestStable(
  queries: Queries,
  problemId: string,
  count: number,
): Promise<{ id: string; energy: number }[]> {
  return queries
    .select({ id: states.id, energy: states.energy })
    .from(states)
    .where(and(eq(states.problemId, problemId), inArray(states.stability, ['minimizer', 'marginal'])))
    .orderBy(asc(states.energy), asc(states.id))
    .limit(count);
}

/** Gives the campaign the states that a wave starts from, so that they outlast the campaigns that found them. */
export async function holdSources(
  queries: Queries,
  campaignId: string,
  wave: readonly PlannedRuns[],
  firstRun: number,
): Promise<void> {
  const sources = new Set(wave.flatMap(({ start }) => ('from' in start && start.from ? [start.from] : [])));
  const rows = Array.from(sources, (stateId) => ({ campaignId, stateId, hits: 0, visits: 0, firstRun, given: true }));
  for (const batch of batchesOf(rows, () => 0))
    await queries.insert(campaignStates).values(batch).onConflictDoNothing();
}
