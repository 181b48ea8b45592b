// The pending runs that have no row yet. Read them before the rows: a run that gets its row in between is then seen
// twice, and never missed.
import { asc, eq } from 'drizzle-orm';
import type { Origin, PlannedRuns } from '../../services/model/start.ts';
import { type CountedRuns, restOf, runsFrom } from '../../services/model/wave.ts';
import type { Queries } from '../database.ts';
import { campaigns, waves } from '../schema.ts';

type StoredWave = typeof waves.$inferSelect;

export interface UnwrittenRun extends Pick<PlannedRuns, 'problemId' | 'start'> {
  index: number;
}

/** Those of one campaign, which are its last. */
export class Unwritten {
  /** Every run before this one has a row. Infinity if they all have. */
  readonly first: number;

  constructor(private readonly waves: readonly StoredWave[]) {
    this.first = waves.length > 0 ? waves[0].first + waves[0].written : Number.POSITIVE_INFINITY;
  }

  /** Up to `most` of them, in order, from index `from` on; with `origin`, only those of that kind. */
  runs(from: number, most: number, origin?: Origin): UnwrittenRun[] {
    const found: UnwrittenRun[] = [];
    for (const { first, size, written, planned } of this.waves) {
      const hasWanted = (place: number): boolean =>
        !origin || restOf(planned, place).some(({ start, count }) => count > 0 && start.kind === origin);
      let place = Math.max(written, from - first);
      while (place < size && found.length < most && hasWanted(place))
        for (const { problemId, start } of runsFrom(planned, place, most - found.length)) {
          if (!origin || start.kind === origin) found.push({ index: first + place, problemId, start });
          place++;
        }
    }
    return found;
  }

  /** All of them, counted by their problem and start. */
  entries(): CountedRuns[] {
    return this.waves.flatMap(({ planned, written }) => restOf(planned, written));
  }
}

export async function readUnwritten(queries: Queries, campaignId: string): Promise<Unwritten> {
  return new Unwritten(
    await queries.select().from(waves).where(eq(waves.campaignId, campaignId)).orderBy(asc(waves.first)),
  );
}

/** How many of a campaign's runs have rows, and the rest. */
export async function readExtent(
  queries: Queries,
  campaignId: string,
): Promise<{ rows: number; unwritten: Unwritten }> {
  const [campaign] = await queries
    .select({ total: campaigns.total })
    .from(campaigns)
    .where(eq(campaigns.id, campaignId));
  const unwritten = await readUnwritten(queries, campaignId);
  return { rows: Math.min(campaign?.total ?? 0, unwritten.first), unwritten };
}
