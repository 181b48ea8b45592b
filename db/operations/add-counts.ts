import { eq, sql } from 'drizzle-orm';
import type { RunStatus } from '../../services/model/catalog.ts';
import type { JobKey } from '../../services/model/jobs.ts';
import type { Origin } from '../../services/model/start.ts';
import { batchesOf } from '../batches.ts';
import type { Queries } from '../database.ts';
import { campaignStates, campaigns } from '../schema.ts';

type Ending = Exclude<RunStatus, 'pending'>;
type StateCount = Omit<typeof campaignStates.$inferSelect, 'given'>;

/** What some runs add to their campaigns' totals, summed so that each row is written once. */
export class Counts {
  private readonly atStates = new Map<string, StateCount>();
  private readonly endings = new Map<string, Record<Ending, number>>();

  addVisit(key: JobKey, stateId: string): void {
    this.at(key, stateId).visits++;
  }

  addHit(key: JobKey, stateId: string, origin: Origin): void {
    const count = this.at(key, stateId);
    count.hits++;
    if (origin !== 'random') count.guidedHits++;
  }

  addEnding({ campaignId }: JobKey, ending: Ending): void {
    const endings = this.endings.get(campaignId) ?? { converged: 0, unconverged: 0, failed: 0 };
    endings[ending]++;
    this.endings.set(campaignId, endings);
  }

  async write(queries: Queries): Promise<void> {
    for (const batch of batchesOf([...this.atStates.values()], () => 0)) {
      await queries
        .insert(campaignStates)
        .values(batch)
        .onConflictDoUpdate({
          target: [campaignStates.campaignId, campaignStates.stateId],
          set: {
            hits: sql`${campaignStates.hits} + excluded.hits`,
            guidedHits: sql`${campaignStates.guidedHits} + excluded.guided_hits`,
            visits: sql`${campaignStates.visits} + excluded.visits`,
            firstRun: sql`least(${campaignStates.firstRun}, excluded.first_run)`,
          },
        });
    }
    for (const [id, { converged, unconverged, failed }] of this.endings) {
      await queries
        .update(campaigns)
        .set({
          converged: sql`${campaigns.converged} + ${converged}`,
          unconverged: sql`${campaigns.unconverged} + ${unconverged}`,
          failed: sql`${campaigns.failed} + ${failed}`,
        })
        .where(eq(campaigns.id, id));
    }
  }

  private at({ campaignId, runIndex }: JobKey, stateId: string): StateCount {
    const name = `${campaignId}/${stateId}`;
    const count = this.atStates.get(name) ?? {
      campaignId,
      stateId,
      hits: 0,
      guidedHits: 0,
      visits: 0,
      firstRun: runIndex,
    };
    count.firstRun = Math.min(count.firstRun, runIndex);
    this.atStates.set(name, count);
    return count;
  }
}
