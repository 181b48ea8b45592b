import { eq } from 'drizzle-orm';
import type { Crossing } from '../../services/model/findings.ts';
import type { Queries } from '../database.ts';
import { boundaries } from '../schema.ts';

/** By digest. */
export async function readBoundaries(queries: Queries, campaignId: string): Promise<Map<string, Crossing[] | null>> {
  const rows = await queries.select().from(boundaries).where(eq(boundaries.campaignId, campaignId));
  return new Map(rows.map(({ digest, crossings }) => [digest, crossings]));
}

/** It fails if the campaign has gone. */
export async function keepBoundaries(
  queries: Queries,
  campaignId: string,
  digest: string,
  crossings: Crossing[] | null,
): Promise<void> {
  await queries.insert(boundaries).values({ campaignId, digest, crossings }).onConflictDoNothing();
}
