import { and, eq, inArray, notExists, type SQL } from 'drizzle-orm';
import { batchesOf } from '../batches.ts';
import type { Queries } from '../database.ts';
import { campaignStates, states } from '../schema.ts';

/** The campaign lets go of `which` of its states, and those that no other has reached are deleted. Returns how many. */
export async function releaseStates(queries: Queries, campaignId: string, which: SQL): Promise<number> {
  const released = await queries
    .delete(campaignStates)
    .where(and(eq(campaignStates.campaignId, campaignId), which))
    .returning({ id: campaignStates.stateId });
  const isUnreached = notExists(queries.select().from(campaignStates).where(eq(campaignStates.stateId, states.id)));
  const ids = released.map(({ id }) => id);
  let count = 0;
  for (const batch of batchesOf(ids, () => 0)) {
    const deleted = await queries
      .delete(states)
      .where(and(inArray(states.id, batch), isUnreached))
      .returning({ id: states.id });
    count += deleted.length;
  }
  return count;
}
