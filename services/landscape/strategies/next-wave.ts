import type { PlannedRuns } from '../../model/start.ts';
import { continuations } from './continuations.ts';
import { freshStarts } from './fresh-starts.ts';
import { hops } from './hops.ts';
import { ownStarts } from './own-starts.ts';
import type { CampaignRecord, Strategy } from './strategy.ts';
import { stretches } from './stretches.ts';

/** Each has its turn only when those before it have nothing to add. */
const STRATEGIES: readonly Strategy[] = [
  freshStarts,
  ownStarts,
  continuations,
  hops,
  stretches,
  // Only a search needs the numerics on the coordinator's own thread, and they are slow to load.
  async (record) => (record.scope.goal ? (await import('./searches.ts')).searches(record, record.scope.goal) : []),
];

/** No runs, once the campaign is finished. */
export async function nextWave(record: CampaignRecord): Promise<PlannedRuns[]> {
  for (const strategy of STRATEGIES) {
    const planned = await strategy(record);
    if (planned.length > 0) return planned;
  }
  return [];
}
