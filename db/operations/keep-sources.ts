// The states that runs set out from. Other campaigns may have found them.
import type { PlannedRuns } from '../../services/model/start.ts';
import { batchesOf } from '../batches.ts';
import type { Queries } from '../database.ts';
import { campaignStates } from '../schema.ts';

/** Gives the campaign the states that a wave starts from, so that they outlast the campaigns that found them. */
export async function holdSources(
  queries: Queries,
  campaignId: string,
  wave: readonly PlannedRuns[],
  firstRun: number,
): Promise<void> {
  const sources = new Set(wave.flatMap(({ start }) => ('from' in start && start.from ? [start.from] : [])));
  await holdStates(queries, campaignId, [...sources], firstRun);
}

export async function holdStates(
  queries: Queries,
  campaignId: string,
  ids: readonly string[],
  firstRun: number,
): Promise<void> {
  const rows = ids.map((stateId) => ({ campaignId, stateId, hits: 0, visits: 0, firstRun, given: true }));
  for (const batch of batchesOf(rows, () => 0))
    await queries.insert(campaignStates).values(batch).onConflictDoNothing();
}
